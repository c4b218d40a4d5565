// Devanagari for a device that has no font for it. Others never fetch it, since it is large.

const ADDRESS = new URL("../../fonts/NotoSansDevanagari%5Bwdth,wght%5D.ttf", import.meta.url);

/** The boxes that stand for missing letters are all of one width. */
function drawsDevanagari() {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = "20px system-ui, sans-serif";
  return pen.measureText("औ").width !== pen.measureText("र").width;
}

/** Fetch the font if it is needed, and keep it for when there is no network. */
export async function supplyFont() {
  if (drawsDevanagari()) return;
  const cache = await globalThis.caches?.open("slopekeeper-font");
  const kept = await cache?.match(ADDRESS);
  const content = await (kept ?? await fetch(ADDRESS)).arrayBuffer();
  const font = new FontFace("Devanagari", content, {
    weight: "100 900",
    // The space makes it the primary font. Otherwise Chromium keeps the boxes that it has drawn.
    unicodeRange: "U+0020, U+0900-097F, U+200C-200D",
    ascentOverride: "93%", // As a Latin font, so that words stay in the middle of their buttons.
    descentOverride: "24%",
  });
  document.fonts.add(await font.load()); // A Wi-Fi login page fails here, and is not kept.
  if (!kept) await cache?.put(ADDRESS, new Response(content));
}
