import { HOME } from "./cli/boot/install.mjs";

/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  // Or Next would guess it from the lock files above, which may be another project's.
  turbopack: { root: HOME },
  // Every reader gets the title with the page, not streamed after it.
  htmlLimitedBots: /.*/,
  // `next dev` would otherwise write files into the checkout and ask the registry for newer versions.
  agentRules: false,
  experimental: { agentUpgrade: false },
  // `npm test` runs the type checker; a first start should not wait for it again.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ["pg-boss", "prom-client", "rate-limiter-flexible"],
};

export default config;
