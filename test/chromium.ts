import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { runStep } from "../cli/boot/install.mjs";

function onPath(names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

// The headless shell comes first: a full Chromium also draws a window, with its toolbar, for every context.
const installed = () => onPath(["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]);

function aptInstall(browser) {
  return runStep("apt-get", ["install", "-y", "-qq", "--no-install-recommends", browser, "fonts-liberation"], {
    env: { DEBIAN_FRONTEND: "noninteractive" },
  });
}

/** One on PATH, else Debian's package when we are root, else Playwright's own. */
export async function installChromium() {
  if (installed() || existsSync(chromium.executablePath())) return;
  if (process.getuid?.() === 0 && onPath(["apt-get"]) && existsSync("/etc/debian_version")) {
    try {
      await runStep("apt-get", ["update", "-qq"]);
      await aptInstall("chromium-headless-shell").catch(() => aptInstall("chromium"));
      return;
    } catch (error) {
      console.error(error.message);
    }
  }
  await runStep(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"]);
}

export function launchOptions() {
  const quiet = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return { executablePath: installed(), args: quiet };
}
