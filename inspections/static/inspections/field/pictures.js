// Making a photo small enough to send, with the camera's time and position still inside it.

const LONGEST_PX = 2000;
const SMALL_PX = 400;
const QUALITY = 0.8;
const [APP1, START_OF_SCAN, ORIENTATION] = [0xffe1, 0xffda, 0x0112];

/** The type of a picture that the server reads, known by content, or nothing. */
export function typeOf(buffer) {
  const head = String.fromCharCode(...new Uint8Array(buffer.slice(0, 12)));
  if (head.startsWith("\xff\xd8\xff")) return "image/jpeg";
  if (head.startsWith("\x89PNG")) return "image/png";
  if (/^ftyp(hei|hev|mif1|msf1)/.test(head.slice(4))) return "image/heic";
}

/** A JPEG's Exif segment, marked upright because the copy's pixels are turned already. */
function uprightExif(buffer) {
  try {
    const file = new DataView(buffer);
    for (let at = 2; file.getUint16(at) !== START_OF_SCAN; at += 2 + file.getUint16(at + 2)) {
      if (file.getUint16(at) !== APP1 || file.getUint32(at + 4) !== 0x45786966) continue; // "Exif"
      const segment = buffer.slice(at, at + 2 + file.getUint16(at + 2));
      const tiff = new DataView(segment, 10);
      const isLittle = tiff.getUint8(0) === 0x49;
      const directory = tiff.getUint32(4, isLittle);
      for (let i = 0; i < tiff.getUint16(directory, isLittle); i++) {
        const entry = directory + 2 + 12 * i;
        if (tiff.getUint16(entry, isLittle) === ORIENTATION) tiff.setUint16(entry + 8, 1, isLittle);
      }
      return segment;
    }
  } catch { /* It is damaged, or no JPEG. */ }
  return new ArrayBuffer(0);
}

export function canvasOf(image, longest = LONGEST_PX) {
  const scale = Math.min(1, longest / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(image.width * scale));
  canvas.height = Math.max(1, Math.round(image.height * scale));
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

/** `original` is the buffer whose time and position the JPEG takes. */
export async function jpegOf(canvas, original) {
  const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
  const exif = original ? [uprightExif(original)] : [];
  return new Blob([blob.slice(0, 2), ...exif, blob.slice(2)], { type: "image/jpeg" });
}

/** `{ file, small }`, or null where this browser can't decode it, as most can't a HEIC. */
export async function shrink(original) {
  try {
    const image = await createImageBitmap(original);
    const canvas = canvasOf(image);
    image.close();
    const copy = await jpegOf(canvas, await original.arrayBuffer());
    // Only a JPEG's time and position can be carried over.
    const isBetter = copy.size < original.size && original.type !== "image/heic";
    return { file: isBetter ? copy : original, small: await jpegOf(canvasOf(canvas, SMALL_PX)) };
  } catch {
    return null;
  }
}
