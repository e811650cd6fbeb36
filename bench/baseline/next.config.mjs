import path from "node:path";

export default {
  agentRules: false,
  experimental: { agentUpgrade: false },
  turbopack: { root: path.join(import.meta.dirname, "../..") },
  serverExternalPackages: ["@supabase/stripe-sync-engine"],
};
