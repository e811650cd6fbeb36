import { currentActor } from "@/lib/accounts/auth";
import { exportTransactions } from "@/lib/books/export-books";
import { csvDownload, respond } from "../../../api/respond";

export const GET = respond(async (request) =>
  csvDownload(
    "transactions",
    await exportTransactions(await currentActor(), Object.fromEntries(new URL(request.url).searchParams)),
  ),
);
