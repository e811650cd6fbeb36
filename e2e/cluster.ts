import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { freePort } from "../cli/services/ports";
import { startPostgres } from "../cli/services/postgres";
import { startSandbox } from "../sandbox/start-sandbox";
import { runSql, WEBHOOK_SECRET } from "../test/environment";
import { httpClient } from "../test/http-client";
import { listen } from "../test/listen";
import { newInstance } from "./run-bursar";

/** Hands each webhook to the next web server, and notes when each event got its 200. */
function webhookBalancer(webs, acknowledged) {
  let turn = 0;
  return createServer(async (request, response) => {
    const [body, headers] = [await buffer(request), { "stripe-signature": request.headers["stripe-signature"] }];
    const answer = await fetch(`${webs[turn++ % webs.length].url}/api/webhooks/stripe`, {
      method: "POST",
      body,
      headers,
    }).catch(() => null);
    if (answer?.ok) acknowledged.set(JSON.parse(body).id, Date.now());
    response.writeHead(answer?.status ?? 502).end();
  });
}

/** A way to the sandbox's mail server that can be cut. */
async function mailLine(smtpUrl) {
  const sockets = new Set();
  const server = net.createServer((client) => {
    const upstream = net.connect(Number(new URL(smtpUrl).port), "127.0.0.1");
    for (const socket of [client, upstream]) sockets.add(socket.on("error", () => undefined));
    client.pipe(upstream).pipe(client);
  });
  const port = await listen(server);
  return {
    url: `smtp://127.0.0.1:${port}`,
    cut: () => (server.close(), sockets.forEach((socket) => socket.destroy())),
    mend: () => listen(server, port),
  };
}

/** Two web servers and two workers, each with a data folder of its own, on one PostgreSQL and one sandbox. */
export async function startCluster() {
  const folder = mkdtempSync(path.join(tmpdir(), "bursar-cluster-"));
  const fixedPort = [`port=${await freePort()}`];
  let postgres = await startPostgres(folder, "cluster", fixedPort);
  const [webs, workers, acknowledged] = [[], [], new Map()];
  const balancer = webhookBalancer(webs, acknowledged);
  const webhookUrl = `http://127.0.0.1:${await listen(balancer)}/`;
  const firstPort = await freePort();
  const appUrl = `http://localhost:${firstPort}`;
  const sandbox = await startSandbox({ port: 0, appUrl, webhookUrl, webhookSecret: WEBHOOK_SECRET });
  const mail = await mailLine(sandbox.smtpUrl);
  const settings = {
    ...{ APP_URL: appUrl, DATABASE_URL: postgres.url, SANDBOX_PORT: new URL(sandbox.url).port, SMTP_URL: mail.url },
    ...{ STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET, AUTH_SECRET: "one secret that all the machines share" },
  };

  async function machine(command, port) {
    const instance = await newInstance({ ...settings, PORT: `${port}` });
    let run;
    return {
      ...{ ...instance, url: `http://localhost:${port}`, ...httpClient(`http://localhost:${port}`) },
      async boot() {
        run = await instance.start({}, command);
        if (run.child.exitCode !== null) throw new Error(run.output);
      },
      kill: () => (process.kill(-run.pid, "SIGKILL"), run.closed),
      isAlive: () => run.child.exitCode === null && run.child.signalCode === null,
    };
  }
  for (const port of [firstPort, await freePort()]) {
    webs.push(await machine(["start", "--no-worker"], port));
    workers.push(await machine(["worker"], port));
  }

  return {
    ...{ webs, workers, acknowledged, mail, sandbox: webs[0].sandbox },
    sql: (query) => runSql(postgres.url, query),
    /** SIGQUIT ends it as a crash does, without a checkpoint. */
    async crashPostgres() {
      process.kill(Number.parseInt(readFileSync(path.join(folder, "postgres/postmaster.pid"), "utf8")), "SIGQUIT");
      await postgres.exited;
      postgres = await startPostgres(folder, "cluster", fixedPort);
    },
    async remove() {
      await Promise.all([...webs, ...workers].map((one) => one.remove()));
      mail.cut();
      balancer.close().closeAllConnections();
      await Promise.all([sandbox.close(), postgres.stop()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
