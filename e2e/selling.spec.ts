import { readFileSync } from "node:fs";
import { CARDS } from "../test/sandbox-controls";
import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import { createAccount, fill, follow, mailAbout, main, press, region, signIn } from "./steps";

const INSTRUCTOR = { email: "instructor@example.com", password: "bursar-demo" };
const TEXT =
  "## Rabbit and tree\n\nRound the tree, and <b>down</b> the hole.\n\n```js\nconst knot = tie('bowline');\n```";

async function upload(page, label, name) {
  await page.getByLabel(label).setInputFiles(`test/files/${name}`);
  await expect(page.getByRole("link", { name }).last()).toBeVisible();
}

async function writeLesson(page, title, fields, readers) {
  await page.getByLabel("Title of a new lesson").last().fill(title);
  await page.getByRole("button", { name: "Add lesson" }).last().click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
  await fill(page, fields);
  await page.getByLabel("Who can open it").selectOption({ label: readers });
  await expect(main(page)).toContainText("Not saved yet");
  await press(page, "Save lesson");
  await expect(page.getByRole("status").filter({ hasText: "Saved" })).toHaveText("Saved");
}

async function publishCourse(page) {
  await signIn(page, INSTRUCTOR);
  await follow(page, "Teach");
  await fill(page, { "Title of a new course": "Knots that hold" });
  await press(page, "Create course");
  await writeLesson(page, "Why knots slip", { Text: "Friction is all that holds a knot." }, "Everyone: it is free");
  await follow(page, "Knots that hold");
  await fill(page, { "Title of a new section": "Loops" });
  await press(page, "Add section");
  await expect(page.getByRole("group", { name: "Loops" })).toBeVisible();
  await writeLesson(page, "The bowline", { Text: TEXT, Summary: "A loop that will not close." }, "Buyers only");

  await fill(page, { Text: `${TEXT}\n\nPull it tight.` });
  await page.goBack();
  await expect(page.getByRole("group", { name: "Loops" })).toBeVisible();
  await page.goForward();
  await press(page, "Bring it back");
  await press(page, "Show preview");
  await expect(region(page, "Preview")).toContainText("Pull it tight");
  await expect(region(page, "Preview").locator(".hljs-keyword")).toHaveText("const");
  await expect(region(page, "Preview")).toContainText("<b>down</b>");
  await page.getByLabel("Upload a video").setInputFiles("test/files/cover.jpg");
  await expect(region(page, "Video").getByRole("alert")).toContainText("not an MP4, MOV or WebM video");

  const network = await page.context().newCDPSession(page);
  const throttle = (uploadThroughput) =>
    network.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput,
    });
  await throttle(8000);
  const uploading = upload(page, "Upload a video", "lesson.webm");
  await expect(page.getByRole("progressbar", { name: "Uploading lesson.webm" })).toHaveAttribute("value", /^[1-9]/);
  await throttle(-1);
  await uploading;
  await upload(page, "Upload captions", "captions.srt");
  await upload(page, "Upload a file", "cover.jpg");
  await press(page, "Save lesson");
  await expect(page.getByRole("status").filter({ hasText: "Saved" })).toHaveText("Saved");
  await inspect(page, "teach-lesson");

  await follow(page, "Knots that hold");
  await press(page, "Publish");
  await expect(main(page).getByRole("alert")).toContainText("needs a price");
  await fill(page, { Price: "49", Summary: "Six knots for boats, tents and roof racks." });
  for (const [form, name] of [
    ["Sale", "Save price"],
    ["Details", "Save details"],
  ]) {
    await press(page, name);
    await expect(region(page, form).getByRole("status")).toHaveText("Saved");
  }
  await upload(page, "Upload a cover", "cover.jpg");
  await press(page, "Publish");
  await expect(page.getByRole("button", { name: "Unpublish" })).toBeVisible();
  await inspect(page, "teach-course");
}

async function refundInFull(admin, buyer, description) {
  await admin.goto(`/admin/transactions?q=${buyer.email}`);
  await follow(admin, description);
  await press(admin, "Refund");
  await expect(main(admin)).toContainText("The refund is made");
}

test("an instructor publishes a course with a video, a learner buys, watches and gifts it, and refunds close it", async ({
  page,
  device,
  admin,
  sandbox,
}) => {
  test.slow();
  const instructor = await device();
  await publishCourse(instructor);

  await page.goto("/courses");
  await page.getByRole("searchbox").fill("bowline");
  await press(page, "Search");
  await expect(main(page).getByRole("listitem")).toHaveCount(1);
  await follow(page, "Knots that hold");
  await follow(page, "Buy this course");
  const buyer = await createAccount(page);
  await press(page, "Buy for $49.00");
  await page.getByLabel("Card number").fill(CARDS.good);
  await page.getByLabel("Save this card").check();
  await press(page, "Pay");
  await expect(main(page)).toContainText("Knots that hold is yours for good");
  expect((await mailAbout(sandbox, buyer, "Your receipt")).text).toContain("$49.00");

  await follow(page, "Go to the course");
  await follow(page, "Start the course");
  await press(page, "Complete and continue");
  const video = page.locator("video");
  await expect(video).toHaveJSProperty("duration", 14);
  const [lessonUrl, videoPath] = [page.url(), await video.getAttribute("src")];
  const noted = page.waitForResponse((response) => response.request().postData()?.includes('"seconds":6'));
  await video.evaluate(async (player) => {
    Object.assign(player, { muted: true, currentTime: 6 }).textTracks[0].mode = "showing";
    await player.play();
    player.pause();
  });
  await noted;
  await expect
    .poll(() => video.evaluate((player) => player.textTracks[0].cues?.[0]?.text))
    .toBe("Welcome to the café.");
  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "cover.jpg")]);
  expect(readFileSync(await download.path())).toEqual(readFileSync("test/files/cover.jpg"));
  await inspect(page, "player");

  await follow(page, "Library");
  await expect(region(page, "Courses that you own")).toContainText("1 of 2 completed");
  await inspect(page, "library");
  await follow(page, "Continue: The bowline");
  await expect(video).toHaveJSProperty("currentTime", 6);
  await video.evaluate((player) => Object.assign(player, { muted: true, playbackRate: 16 }).play());
  await expect(main(page)).toContainText("2 of 2 completed");

  await follow(page, "Knots that hold");
  await follow(page, "Buy as a gift, or for a team");
  await expect(page.getByLabel("Visa ending in 4242")).toBeChecked();
  await inspect(page, "buy");
  await press(page, "Buy for $49.00");
  const code = await region(page, "Gift codes").locator("code").textContent();
  await inspect(page, "order");

  const friend = await device();
  await friend.goto(`/redeem?code=${code}`);
  await follow(friend, "Create an account");
  await createAccount(friend);
  await expect(friend.getByLabel("Gift code")).toHaveValue(code);
  await inspect(friend, "redeem");
  await press(friend, "Redeem");
  await expect(main(friend)).toContainText("This course is yours now");
  const videoStatus = async (viewer) =>
    (await viewer.request.get(videoPath, { headers: { range: "bytes=0-99" } })).status();
  expect([await videoStatus(page), await videoStatus(friend)]).toEqual([206, 206]);

  await refundInFull(admin, buyer, "Knots that hold (gift)");
  expect([await videoStatus(page), await videoStatus(friend)]).toEqual([206, 403]);
  await instructor.goto("/teach/sales");
  await expect(region(instructor, "Products").getByRole("row", { name: "Knots" })).toHaveText(
    /2\$98\.00\$49\.00\$0\.00\$0\.00\$49\.00$/,
  );
  await inspect(instructor, "teach-sales");

  await refundInFull(admin, buyer, "Knots that hold");
  await page.goto(lessonUrl);
  await expect(main(page)).toContainText("This lesson comes with the course");
  expect([await videoStatus(page), await page.content()]).toEqual([403, expect.not.stringContaining("Round the tree")]);
});
