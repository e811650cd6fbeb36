import { Store } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "@/components/empty-state";
import { Link } from "@/components/link";
import { listSellers } from "@/lib/sales/list-sales";
import { pageAdmin } from "../../request";
import { AdminPage } from "../admin-page";

export const metadata = { title: "Sellers" };

export default async function SellersPage(): Promise<ReactNode> {
  const sellers = await listSellers(await pageAdmin("/admin/sellers"));
  return (
    <AdminPage
      title="Sellers"
      lead="All money arrives in your Stripe account. Each seller’s statement says what they sold; paying them is up to you."
    >
      {sellers.length === 0 && (
        <EmptyState icon={Store} title="No sellers yet">
          Whoever gives a course a price is listed here.
        </EmptyState>
      )}
      <ul className="card divide-y divide-line py-2 empty:hidden sm:py-2">
        {sellers.map(({ id, name }) => (
          <li key={id} className="py-4">
            <Link href={`/teach/sales?seller=${id}`} className="link">
              {name || "Deleted account"}
            </Link>
          </li>
        ))}
      </ul>
    </AdminPage>
  );
}
