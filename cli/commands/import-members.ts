import type { Command } from "commander";

export function addImportMembers(parent: Command): void {
  parent.command("members");
}
