// Drawing arrows and circles on a copy of a photo.

import { button, choiceField, dialog, h } from "./dom.js";
import { canvasOf, jpegOf } from "./pictures.js";

function trace(pen, { tool, from: [x, y], to: [x2, y2] }, head) {
  pen.beginPath();
  if (tool === "circle") return pen.arc(x, y, Math.hypot(x2 - x, y2 - y), 0, 2 * Math.PI);
  const angle = Math.atan2(y2 - y, x2 - x);
  pen.moveTo(x, y);
  pen.lineTo(x2, y2);
  for (const turn of [-0.5, 0.5]) {
    pen.moveTo(x2, y2);
    pen.lineTo(x2 - head * Math.cos(angle + turn), y2 - head * Math.sin(angle + turn));
  }
}

/** Gives the marked copy as a JPEG, or nothing if the person drew nothing or cancelled. */
export async function markUp(blob) {
  const image = await createImageBitmap(blob);
  const canvas = canvasOf(image);
  const pen = canvas.getContext("2d");
  const width = Math.max(canvas.width, canvas.height) / 130;
  const [marks, chosen] = [[], { tool: "arrow" }];
  let drawing = null;

  function paint() {
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    pen.lineCap = "round";
    for (const mark of marks) {
      trace(pen, mark, 6 * width);
      for (const [strokeStyle, lineWidth] of [["#fff", 1.8 * width], ["#e01b24", width]]) {
        Object.assign(pen, { strokeStyle, lineWidth }).stroke();
      }
    }
  }

  function pointOf({ clientX, clientY }) {
    const box = canvas.getBoundingClientRect();
    const scale = canvas.width / box.width;
    return [(clientX - box.left) * scale, (clientY - box.top) * scale];
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    drawing = { tool: chosen.tool, from: pointOf(event) };
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!drawing || !event.isPrimary) return;
    if (!drawing.to) marks.push(drawing);
    drawing.to = pointOf(event);
    paint();
  });
  canvas.addEventListener("lostpointercapture", () => drawing = null);

  const tools = [
    { value: "arrow", label: gettext("Arrow") },
    { value: "circle", label: gettext("Circle") },
  ];
  const isWanted = await dialog(gettext("Draw on a copy"), (close) => [
    canvas,
    choiceField(gettext("Drag on the photo to draw"), chosen, "tool", () => {}, tools),
    h(
      "div.buttons",
      {},
      button(gettext("Undo"), () => paint(marks.pop())),
      button(gettext("Cancel"), () => close(false)),
      button(gettext("Save the copy"), () => close(true), "primary"),
    ),
  ]);
  image.close();
  if (isWanted && marks.length) return jpegOf(canvas, await blob.arrayBuffer());
}
