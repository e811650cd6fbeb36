import sharp, { type Sharp } from "sharp";

/** For every uploaded picture: upright, and refused before it is decoded if it is vast. */
export function openPicture(picture: Buffer): Sharp {
  return sharp(picture, { limitInputPixels: 60_000_000, autoOrient: true });
}
