import { BursarError } from "../bursar-error";
import { openPicture } from "./open-picture";

/** A picture as the pages show it: upright, 1280 by 720, and without the place and camera that a photo records. */
export async function fitCover(picture: Buffer): Promise<Buffer> {
  try {
    return await openPicture(picture).resize(1280, 720).webp().toBuffer();
  } catch (cause) {
    const problem = /pixel limit/.test(String(cause)) ? "has more than 60 megapixels" : "is damaged";
    throw new BursarError("wrong_type", `This picture ${problem}.`, { cause });
  }
}
