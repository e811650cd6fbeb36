import { ADMINS } from "./rules";

/** The list names the buyer, so a preview that reached an outsider would show one of the world's secrets. */
const upload = (caller, { buyer }) =>
  caller.fetch("/api/member-lists?name=list.csv", { method: "PUT", data: `email\n${buyer.credentials.email}\n` });

const aList = async (world) => (await upload(world.admin, world)).json().id;

export const MEMBER_IMPORT_ROWS = [
  { covers: "PUT /api/member-lists", call: upload },
  { covers: "GET /admin/import/members", call: (caller) => caller.fetch("/admin/import/members") },
  {
    covers: "GET /admin/import/members/[id]",
    target: aList,
    call: (caller, _, id) => caller.fetch(`/admin/import/members/${id}`),
  },
  {
    covers: "submitListAction",
    target: aList,
    call: (caller, _, id) => caller.submit("submitListAction", { id, step: "import" }),
  },
].map((row) => ({ ...row, rule: ADMINS }));
