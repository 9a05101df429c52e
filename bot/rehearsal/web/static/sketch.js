// A rough drawing of Barcelona, in place of map tiles.

import { svg } from "./dom.js";
import { props, word } from "./props.js";

const [WIDTH, HEIGHT] = [340, 230];
const [NORTH, WEST] = [41.495, 2.02];
const [PER_LAT, PER_LON] = [1530, 1150]; // a degree of longitude is 3/4 as long here

// As latitude and longitude, and well past the edges so that a close-up is never cut short.
const SHAPES = {
  sea: [[41.1, 1.9], [41.29, 2.13], [41.35, 2.172], [41.377, 2.192], [41.41, 2.226], [41.445, 2.25],
    [41.475, 2.31], [41.6, 2.65], [41.1, 2.65]],
  hills: [[41.395, 2.06], [41.402, 2.1], [41.425, 2.128], [41.447, 2.16], [41.462, 2.176], [41.475, 2.15],
    [41.455, 2.1], [41.445, 2.05], [41.42, 2.035]],
  river: [[41.56, 2.25], [41.49, 2.19], [41.457, 2.191], [41.44, 2.21], [41.418, 2.232]],
  road: [[41.381, 2.105], [41.411, 2.218], [41.403, 2.187], [41.345, 2.11], [41.403, 2.187], [41.45, 2.187]],
};

const toPoint = (lat, lon) => [(lon - WEST) * PER_LON, (NORTH - lat) * PER_LAT];

export const toPlace = ({ x, y }) => [NORTH - y / PER_LAT, WEST + x / PER_LON];

export const overview = () => drawing([0, 0, WIDTH, HEIGHT]);

export function closeUp(lat, lon) {
  const [x, y] = toPoint(lat, lon);
  const map = drawing([x - 100, y - 50, 200, 84]);
  movePin(map, lat, lon);
  return map;
}

export function movePin(map, lat, lon) {
  map.querySelector(".pin").setAttribute("transform", `translate(${toPoint(lat, lon)})`);
}

function drawing(box) {
  const shapes = Object.entries(SHAPES).map(([name, places]) =>
    svg("polyline", { class: name, points: places.map((place) => toPoint(...place)).join(" ") }),
  );
  const labels = props.places.map(([name, place]) => {
    const [x, y] = toPoint(...place);
    const label = svg("text", { x, y: y + 11 }, word(`place.${name}`));
    return svg("g", {}, svg("circle", { cx: x, cy: y, r: 2 }), label);
  });
  const pin = svg("path", { class: "pin", d: "M0 0C-3-7-7-10-7-15a7 7 0 0 1 14 0C7-10 3-7 0 0z" });
  const attributes = { class: "sketch", viewBox: box.join(" "), "aria-hidden": true };
  return svg("svg", attributes, ...shapes, ...labels, pin);
}
