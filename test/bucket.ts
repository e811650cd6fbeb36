import { randomUUID } from "node:crypto";
import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import S3rver from "@20minutes/s3rver";
import { S3 } from "@aws-sdk/client-s3";

/** Set by `npm run test:s3`. Without it the tests use s3rver, which needs no system package but checks no signature. */
export const REAL_SERVER = JSON.parse(process.env.S3_TEST_SERVER ?? "null");

async function startS3rver() {
  const folder = mkdtempDisposableSync(path.join(tmpdir(), "bursar-s3-"));
  const server = new S3rver({
    address: "127.0.0.1",
    port: 0,
    silent: true,
    allowMismatchedSignatures: true,
    directory: folder.path,
  });
  const { port } = await server.run();
  const close = () => (server.httpServer.close().closeAllConnections(), folder.remove());
  return { endpoint: `http://127.0.0.1:${port}`, key: "S3RVER", secret: "S3RVER", close };
}

/** An empty bucket on loopback, and the settings that point a site at it. */
export async function newBucket() {
  const { endpoint, key, secret, close } = REAL_SERVER ?? (await startS3rver());
  const client = new S3({
    endpoint,
    region: "us-east-1",
    forcePathStyle: true,
    credentials: { accessKeyId: key, secretAccessKey: secret },
  });
  const Bucket = randomUUID();
  await client.createBucket({ Bucket });
  return {
    settings: { S3_BUCKET: Bucket, S3_ENDPOINT: endpoint, S3_ACCESS_KEY_ID: key, S3_SECRET_ACCESS_KEY: secret },
    keys: async () => ((await client.listObjectsV2({ Bucket })).Contents ?? []).map(({ Key }) => Key),
    startUpload: (Key) => client.createMultipartUpload({ Bucket, Key }),
    unfinished: async () => ((await client.listMultipartUploads({ Bucket })).Uploads ?? []).map(({ Key }) => Key),
    close: () => (client.destroy(), close?.()),
  };
}
