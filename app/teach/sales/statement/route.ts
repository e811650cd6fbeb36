import { requireInstructor } from "@/lib/accounts/actor";
import { currentActor } from "@/lib/accounts/auth";
import { statementCsv } from "@/lib/sales/statement-csv";
import { csvDownload, respond } from "../../../api/respond";

export const GET = respond(async (request) => {
  const seller = new URL(request.url).searchParams.get("seller") ?? undefined;
  return csvDownload("statement", await statementCsv(requireInstructor(await currentActor()), seller));
});
