import { currentActor } from "@/lib/accounts/auth";
import { exportOrders } from "@/lib/books/export-books";
import { csvDownload, respond } from "../../../api/respond";

export const GET = respond(async (request) =>
  csvDownload(
    "orders",
    await exportOrders(await currentActor(), Object.fromEntries(new URL(request.url).searchParams)),
  ),
);
