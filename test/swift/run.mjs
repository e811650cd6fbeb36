import { boot } from "../../cli/boot/boot.mjs";

await boot(new URL("./run-on-swift.ts", import.meta.url), { devTools: true });
