import { boot } from "../cli/boot/boot.mjs";

await boot(new URL("./main.ts", import.meta.url), { devTools: true });
