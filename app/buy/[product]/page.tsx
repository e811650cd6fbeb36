import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { ownsCourse } from "@/lib/access/ownership";
import { formatMoney } from "@/lib/money/format-money";
import { findProductOnSale } from "@/lib/products/list-products";
import { countOf } from "@/lib/typed-text";
import { pageAccount, readerLocale, readQuery, type SearchParams } from "../../request";
import { Purchase } from "../purchase";

export const metadata = { title: "Buy" };

type Props = { params: Promise<{ product: string }>; searchParams: SearchParams };

export default async function BuyPage({ params, searchParams }: Props): Promise<ReactNode> {
  const [{ product: id }, { quantity = "1", gift }, locale] = await Promise.all([
    params,
    readQuery(searchParams),
    readerLocale(),
  ]);
  const account = await pageAccount(`/buy/${id}${gift ? "?gift=on" : ""}`);
  const product = (await findProductOnSale(id)) ?? notFound();
  const { name, credits, courseId, course } = product;
  const owned = courseId !== null && (await ownsCourse(account, courseId));
  const price = formatMoney(product, locale);
  return (
    <PanelPage
      title={name}
      lead={
        credits
          ? `${price} for ${countOf(credits, "credit")}.`
          : `${price} for each person, once.${owned ? " You own it already." : ""}`
      }
      footer={
        <Link href={course ? `/courses/${course.slug}` : "/account/credits"} className="link">
          {course ? "Back to the course" : "Back to your credits"}
        </Link>
      }
    >
      <Purchase
        account={account}
        product={product}
        choices={{ quantity: quantity.slice(0, 3), gift: Boolean(gift) || owned }}
      />
    </PanelPage>
  );
}
