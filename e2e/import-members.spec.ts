import { writeFileSync } from "node:fs";
import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import { main, press, region } from "./steps";

const SHEET = `Spring class
Pupil;E-mail;Joined;Guest
<b>Zoë</b> Sample;Listed-1@example.com;03/04/2024;yes
Other Sample;listed-2@example.com;05/06/2024;no
Broken Sample;no address;;
`;

test("an admin maps, tries and imports a list, and the command then finds nothing to add", async ({ admin, site }) => {
  const file = `${site.folder}/class.csv`;
  writeFileSync(file, SHEET, "latin1");
  await admin.goto("/admin/import/members");
  await admin.getByLabel("CSV file").setInputFiles("test/files/cover.jpg");
  await expect(main(admin)).toContainText("This is not a CSV file");
  await inspect(admin, "member-lists");
  await admin.getByLabel("CSV file").setInputFiles(file);

  await expect(main(admin)).toContainText("Line 3 has the date “03/04/2024”");
  await admin.getByLabel("The day").check();
  await admin.getByLabel("Name, or first name").selectOption("Pupil");
  await admin.getByLabel("Complimentary (yes or no)").selectOption("Guest");
  await admin.getByLabel("Plan for complimentary members").selectOption("Pro");
  await press(admin, "Update preview");
  await expect(region(admin, "Preview")).toContainText("<b>Zoë</b> SampleApr 3, 2024Complimentary Pro");

  await press(admin, "Dry run");
  await expect(main(admin)).toContainText("Would add 2 members");
  await expect(region(admin, "Rejected lines")).toContainText("5“no address” is not a valid email address");
  await inspect(admin, "member-list");
  await press(admin, "Import");
  await expect(main(admin)).toContainText("Gave complimentary access to 1 member");

  const flags = ["--json", "--date-order", "day-first", "--column", "name=Pupil"];
  const { status, stdout, stderr } = site.command(["import", "members", file, ...flags]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("Added 0 members")]);
  expect(JSON.parse(stdout)).toMatchObject({
    members: [{ email: "listed-1@example.com", name: "<b>Zoë</b> Sample" }, { email: "listed-2@example.com" }],
    rejected: [{ line: 5 }],
  });
});
