// Draws one instant of the data that page.py puts into the page.
"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// A series that never changes holds one value.
const at = (series, row) => series[Math.min(row, series.length - 1)];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const less = (a, b) => a.map((part, i) => part - b[i]);
const times = (vector, factor) => vector.map((part) => part * factor);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const columns = (points) => ({ x: points.map((p) => p[0]), y: points.map((p) => p[1]), z: points.map((p) => p[2]) });
// Plotly reads tags in its labels.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function surface(name, corners, faces, color, opacity, showlegend) {
  const triangles = faces.flatMap(([a, b, c, d]) => [[a, b, c], [a, c, d]]);
  const { x: i, y: j, z: k } = columns(triangles);
  const lighting = { ambient: 0.8, diffuse: 0.4, specular: 0 };
  const look = { color, opacity, lighting, flatshading: true, hoverinfo: "skip" };
  return { type: "mesh3d", name, ...columns(corners), i, j, k, ...look, showlegend, legendgroup: name };
}

function line(name, points, color, width, more) {
  const look = { mode: "lines", line: { color, width }, hoverinfo: "skip", showlegend: false };
  return { type: "scatter3d", name, ...columns(points), ...look, ...more };
}

function marker(name, point, look) {
  return { type: "scatter3d", mode: "markers", name: asText(name), ...columns([point]), marker: look, hoverinfo: "name" };
}

function wing(corners, first) {
  const normal = cross(less(corners[1], corners[0]), less(corners[2], corners[1]));
  const thickness = times(normal, (0.006 * data.reach) / (Math.hypot(...normal) || 1));
  const back = corners.map((corner) => less(corner, thickness));
  return [
    surface("Wing, cells", corners, [[0, 1, 2, 3]], data.colours.cells, 1, first),
    surface("Wing, back", back, [[0, 1, 2, 3]], data.colours.back, 1, first),
  ];
}

function arrow(own, direction, eclipsed) {
  const [tail, tip] = [own.tail, own.tip].map((length) => times(direction, length));
  const label = own.label + (eclipsed && own.label === "Sun" ? " (eclipsed)" : "");
  const place = times(direction, own.tip + (own.tail ? 0.1 : 0.06) * data.reach);
  const { x: u, y: v, z: w } = columns([times(direction, 0.07 * data.reach)]);
  const colorscale = [[0, own.colour], [1, own.colour]];
  const head = { sizemode: "raw", sizeref: 1, anchor: "tip", showscale: false, hoverinfo: "skip" };
  const font = { color: own.colour, size: 15, weight: "bold" };
  return [
    line(own.label, [tail, times(direction, own.tip - 0.05 * data.reach)], own.colour, 7),
    line("", [[0, 0, 0], tail], own.colour, 1),
    { type: "cone", ...columns([tip]), u, v, w, colorscale, ...head },
    line("", [place], own.colour, 0, { mode: "text", text: [asText(label)], textposition: "middle center", textfont: font }),
  ];
}

function traces(row) {
  const turned = (vector) => at(data.turns, row).map((axis) => dot(axis, vector));
  const placed = (position) => turned(less(position, at(data.centres, row)));
  const box = data.box.map(placed);
  const edges = data.faces.flatMap((face) => [...face, face[0]].map((n) => box[n]).concat([[null, null, null]]));
  const centre = { color: "#000", size: 6, symbol: "circle-open" };
  return [
    surface("Schematic box", box, data.faces, data.colours.box, 0.35, true),
    line("", edges, "#555", 2),
    ...data.panels.flatMap((panel, n) => wing(at(panel.corners, row).map(placed), n === 0)),
    ...data.arrows.flatMap((own) => arrow(own, turned(at(own.directions, row)), data.eclipsed[row])),
    ...(data.hasMass ? [marker("Centre of mass", [0, 0, 0], centre)] : []),
    ...data.points.map((own) => marker(own.name, placed(own.position), { color: own.colour, size: 4, symbol: "diamond" })),
  ];
}

function fill(id, labels, rows, digits) {
  byId(id).tBodies[0].replaceChildren(...rows.map((numbers, n) => {
    const row = document.createElement("tr");
    row.append(Object.assign(document.createElement("th"), { textContent: labels[n] }));
    for (const size of numbers) row.insertCell().textContent = (+size.toFixed(digits) + 0).toFixed(digits);
    return row;
  }));
}

const hidden = { visible: false, range: [-data.reach, data.reach] };
const [x, y, z] = times(data.eye, 1.25);
const layout = {
  margin: { l: 0, r: 0, t: 0, b: 0 },
  legend: { x: 0, y: 1, bgcolor: "#fffc" },
  uirevision: "kept",
  scene: { xaxis: hidden, yaxis: { ...hidden }, zaxis: { ...hidden }, aspectmode: "cube", camera: { eye: { x, y, z } } },
};

function show() {
  const row = +byId("slider").value;
  const [along, across, radial] = at(data.turns, row);
  const [axes, directions] = [data.arrows.slice(0, 3), data.arrows.slice(3)];
  const labels = (arrows) => arrows.map((own) => own.label);
  byId("time").textContent = `${data.times[row]} UTC`;
  byId("mode").textContent = data.modes[row];
  fill("orbital", labels(axes), [0, 1, 2].map((n) => [radial[n], along[n], across[n]]), 4);
  fill("inertial", labels(axes), data.inertialAxes[row], 4);
  fill("directions", labels(directions), directions.map((own) => at(own.directions, row)), 4);
  fill("quaternion", [""], [data.quaternions[row]], 6);
  return Plotly.react("picture", traces(row), layout, { responsive: true, displaylogo: false });
}

let timer = null;
function play() {
  const slider = byId("slider");
  const advance = () => {
    slider.value = (+slider.value + 1) % data.times.length;
    show();
  };
  timer = timer === null ? setInterval(advance, 100) : (clearInterval(timer), null);
  byId("play").textContent = timer === null ? "Play" : "Pause";
}

byId("slider").max = data.times.length - 1;
byId("slider").addEventListener("input", show);
byId("play").addEventListener("click", play);
show();
