import { Readable } from "node:stream";
import { GetObjectCommand, S3 } from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { S3Settings } from "../config/settings";
import type { Store } from "./store";

/** A link that is passed on soon stops working. The player asks for a new one when its own has. */
export const LINK_SECONDS = 300;

/** The bucket may hold other things too. */
const PREFIX = "media/";

export function s3Store({ bucket: Bucket, ...connection }: S3Settings): Store {
  const client = new S3({
    ...connection,
    // Many other stores refuse the checksums that Amazon's SDK would add to everything.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 },
  });
  const at = (id: string): { Bucket: string; Key: string } => ({ Bucket, Key: PREFIX + id });
  return {
    async write(id, content) {
      let size = 0;
      async function* counted(): AsyncGenerator<Uint8Array> {
        for await (const chunk of content) {
          size += chunk.length;
          yield chunk;
        }
      }
      const Body = Readable.from(counted(), { objectMode: false });
      await new Upload({ client, params: { ...at(id), Body, ContentType: "application/octet-stream" } }).done();
      return size;
    },
    read: (id, range) =>
      client.getObject({ ...at(id), Range: range && `bytes=${range.start}-${range.end}` }).then(
        ({ Body }) => Body as Readable,
        (error: Error) => (error.name === "NoSuchKey" ? null : Promise.reject(error)),
      ),
    remove: async (id) => void (await client.deleteObject(at(id))),
    async removePartial(moment) {
      const { Uploads = [] } = await client.listMultipartUploads({ Bucket, Prefix: PREFIX });
      for (const { Key, UploadId, Initiated } of Uploads)
        if (Initiated && Initiated < moment) await client.abortMultipartUpload({ Bucket, Key, UploadId });
    },
    link: (id, { contentType: ResponseContentType, disposition: ResponseContentDisposition }) =>
      getSignedUrl(client, new GetObjectCommand({ ...at(id), ResponseContentType, ResponseContentDisposition }), {
        expiresIn: LINK_SECONDS,
      }),
  };
}
