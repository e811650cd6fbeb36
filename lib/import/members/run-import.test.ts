import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { freshSite } from "@/test/site";
import { settings } from "../../config/settings";
import { db, pool } from "../../db/client";
import { deleteFile } from "../../media/storage";
import { MAX_LIST_BYTES } from "./list-file";
import { previewList } from "./preview-list";
import { runMemberImport } from "./run-import";
import { submitList } from "./submit-list";
import { uploadList } from "./upload-list";
import { findUpload, listRejectedRows, pruneMemberLists, storageId } from "./uploads";

freshSite({ withWorker: false });

const GHOST = readFileSync("test/files/members/ghost.csv");

const isStored = (id) => existsSync(`${settings().mediaDir}/${storageId(id)}`);

async function anAdmin() {
  const admin = await db().user.create({
    data: { email: "admin@example.com", name: "Admin", passwordHash: "hash", role: "admin" },
  });
  return {
    admin,
    upload: async (content, declaredBytes?, id?) =>
      (await uploadList(admin, { name: "list.csv", id }, Readable.from([Buffer.from(content)]), declaredBytes)).id,
    async run(id, step, choices = {}) {
      await submitList(admin, id, { step, ...choices });
      await runMemberImport(id);
      return findUpload(admin, id);
    },
  };
}

test("a dry run keeps the file, and the import uses it up", async () => {
  const { admin, upload, run } = await anAdmin();
  const id = await upload(GHOST);
  expect(await run(id, "dry-run")).toMatchObject({ status: "done", progress: { summary: { added: 4, rejected: 2 } } });
  expect([await db().user.count(), isStored(id)]).toEqual([1, true]);

  expect(await run(id, "import")).toMatchObject({ status: "done", dryRun: false, progress: { warnings: [{}, {}] } });
  expect([await db().user.count(), isStored(id)]).toEqual([5, false]);
  expect(await listRejectedRows(admin, id, { limit: 1 })).toMatchObject({ rows: [{ line: 7 }], nextCursor: "7" });
  expect(await listRejectedRows(admin, id, { limit: 1, cursor: "7" })).toMatchObject({
    rows: [{ line: 8 }],
    nextCursor: null,
  });
  await expect(run(id, "import")).rejects.toMatchObject({ code: "not_now" });
});

test("a second press queues nothing, and a job that runs again or beside itself imports once", async () => {
  const { admin, upload } = await anAdmin();
  const id = await upload(GHOST);
  await submitList(admin, id, { step: "import" });
  await expect(submitList(admin, id, { step: "import" })).rejects.toMatchObject({ code: "not_now" });
  expect((await pool().query("SELECT data FROM pgboss.job")).rows).toEqual([{ data: { importId: id } }]);

  await Promise.all([runMemberImport(id), runMemberImport(id)]);
  await runMemberImport(id);
  expect(await findUpload(admin, id)).toMatchObject({ status: "done", progress: { summary: { added: 4 } } });
  expect(await db().auditEntry.findMany()).toMatchObject([{ adminId: admin.id, action: "Imported a member list" }]);
});

test("a run stops to ask about the order of dates, and goes on with the answer", async () => {
  const { admin, upload, run } = await anAdmin();
  const id = await upload("email,joined\na@example.com,03/04/2024");
  const question = { line: 2, value: "03/04/2024" };
  expect(await previewList(admin, id)).toMatchObject({ question });
  expect(await run(id, "import")).toMatchObject({ status: "draft", progress: { question } });
  expect(await db().user.count()).toBe(1);
  await run(id, "import", { dateOrder: "month-first", encoding: "", plan: "", name: "" });
  expect(await db().user.count({ where: { createdAt: new Date("2024-03-04") } })).toBe(1);
});

test("a run that fails records why, imports nobody and keeps the file", async () => {
  const { upload, run } = await anAdmin();
  const id = await upload(`email\n${"a@example.com\n".repeat(200)}${"x".repeat(3_000_000)}`);
  expect(await run(id, "import")).toMatchObject({ status: "failed", error: expect.stringContaining("Line 202") });
  expect([await db().user.count(), isStored(id)]).toEqual([1, true]);
  await deleteFile(storageId(id));
  await expect(run(id, "import")).rejects.toThrow("Upload it again");
});

test("nothing is kept of an upload that is too large, cut short or no list", async () => {
  const { upload } = await anAdmin();
  const id = crypto.randomUUID();
  await expect(upload(GHOST, MAX_LIST_BYTES + 1, id)).rejects.toMatchObject({ code: "too_large" });
  await expect(upload(Buffer.alloc(MAX_LIST_BYTES + 1), 0, id)).rejects.toMatchObject({ code: "too_large" });
  await expect(upload(GHOST, GHOST.length + 1, id)).rejects.toThrow("Only a part");
  await expect(upload(readFileSync("test/files/cover.jpg"), 0, id)).rejects.toMatchObject({ code: "wrong_type" });
  expect([await db().import.count(), readdirSync(settings().mediaDir).filter((name) => name.includes(id))]).toEqual([
    0,
    [],
  ]);
});

test("pruning removes abandoned uploads, and leaves recent, running and imported ones", async () => {
  const { admin, upload, run } = await anAdmin();
  const [abandoned, running, imported] = [await upload(GHOST), await upload(GHOST), await upload(GHOST)];
  await submitList(admin, running, { step: "dry-run" });
  await run(imported, "import");
  await pruneMemberLists(new Date(Date.now() - 60_000));
  expect(await db().import.count()).toBe(3);
  await pruneMemberLists(new Date(Date.now() + 60_000));
  expect((await db().import.findMany()).map(({ id }) => id).sort()).toEqual([running, imported].sort());
  expect([isStored(abandoned), isStored(running)]).toEqual([false, true]);
  await deleteFile(storageId(running));
});
