// Puts the office's layers (inventory/map_layers.py) under a map, with a switch for each.

const address = document.querySelector("meta[name=map-layers]").content;
const listed = fetch(address).then((reply) => reply.ok ? reply.json() : { layers: [] });

/** Leaflet takes names and credits as HTML. */
function escaped(text) {
  return Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
}

function explain({ properties }, shape) {
  if (!properties?.label) return;
  const text = document.createElement(properties.address ? "a" : "span");
  text.textContent = properties.label;
  if (properties.address?.match(/^\/\w/)) text.href = properties.address;
  shape.bindPopup(text);
}

const KINDS = {
  tiles: (layer, options) => L.tileLayer(layer.address, { maxZoom: 19, ...options }),
  shapes(layer, options) {
    const style = { pane: "shapes", ...options };
    const shapes = L.geoJSON(null, {
      ...style,
      onEachFeature: explain,
      pointToLayer: (_point, at) => L.circleMarker(at, { radius: 4, ...style }),
    });
    return shapes.once("add", async () => {
      const reply = await fetch(layer.address);
      if (reply.ok) shapes.addData(await reply.json());
    });
  },
};

/** `wanted` are the keys of layers to show that are otherwise off. */
export async function addLayers(map, wanted) {
  const { layers } = await listed;
  if (!layers.length) return;
  map.createPane("shapes").style.zIndex = 350; // Over the tiles, and under the road.
  if (layers.some(({ credit }) => credit)) L.control.attribution({ prefix: false }).addTo(map);
  const switches = L.control.layers(null, null, { position: "topleft" }).addTo(map);
  for (const layer of layers) {
    const options = { attribution: escaped(layer.credit), ...layer.options };
    const drawn = KINDS[layer.kind](layer, options);
    switches.addOverlay(drawn, escaped(layer.name));
    if (layer.is_shown || wanted.includes(layer.key)) drawn.addTo(map);
  }
  const toggle = switches.getContainer().querySelector("a");
  toggle.title = toggle.ariaLabel = gettext("Layers");
}
