"use strict";
// The report's map. Explorer.cs writes its data. Places are in the run's cells, from the grid's top left corner.
(() => {
  const element = (id) => document.getElementById(id);
  const data = JSON.parse(element("explorer-data").textContent);
  const words = element("explorer").dataset;
  const canvas = element("map");
  const context = canvas.getContext("2d");
  const NO_VALUE = 65535;
  const LAND_COLOUR = "#e6e6e6";
  const LARGEST_PIXEL = 80;

  // Reading the data

  const bytesOf = (base64) => {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  };
  const numbersOf = (base64, Type) => new Type(bytesOf(base64).buffer);

  // Only pixels that hold land are stored. This is each pixel's place among them, or -1.
  const ranks = new Int32Array(data.width * data.height).fill(-1);
  const holdsLand = bytesOf(data.holdsLand);
  for (let pixel = 0, rank = 0; pixel < ranks.length; pixel++) {
    if ((holdsLand[pixel >> 3] >> (pixel & 7)) & 1) ranks[pixel] = rank++;
  }

  const valueAt = (cells, pixel) => {
    cells.numbers ??= numbersOf(cells.packed, Uint16Array);
    const stored = ranks[pixel] < 0 ? NO_VALUE : cells.numbers[ranks[pixel]];
    return stored === NO_VALUE ? NaN : (stored + cells.offset) / 10 ** cells.decimals;
  };

  const flags = bytesOf(data.flags);
  const flagsAt = (pixel) => data.bits.filter((bit) => ranks[pixel] >= 0 && flags[ranks[pixel]] & bit.value);

  const totalOf = (layer, region) => {
    layer.numbers ??= numbersOf(layer.totals, Float32Array);
    const [hectares, tonnes, sd] = layer.numbers.subarray(3 * region, 3 * region + 3);
    return hectares > 0 ? { hectares, tonnes, sd } : { hectares: 0, tonnes: NaN, sd: NaN };
  };

  const outlines = data.regions.map((region) => {
    const path = new Path2D();
    const box = (region.box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity });
    for (const ring of region.rings) {
      const points = numbersOf(ring, Float32Array);
      path.moveTo(points[0], points[1]);
      for (let i = 0; i < points.length; i += 2) {
        path.lineTo(points[i], points[i + 1]);
        box.left = Math.min(box.left, points[i]);
        box.right = Math.max(box.right, points[i]);
        box.top = Math.min(box.top, points[i + 1]);
        box.bottom = Math.max(box.bottom, points[i + 1]);
      }
      path.closePath();
    }
    return path;
  });

  const lattices = [data.longitudes, data.latitudes].map((lattice) => numbersOf(lattice, Float64Array));
  const degreesAt = (column, row) => {
    const side = Math.sqrt(lattices[0].length);
    const x = column / data.columns * (side - 1);
    const y = row / data.rows * (side - 1);
    const left = Math.min(Math.floor(x), side - 2);
    const top = Math.min(Math.floor(y), side - 2);
    const between = (a, b, part) => a + (b - a) * part;
    const along = (lattice, line) => between(lattice[line * side + left], lattice[line * side + left + 1], x - left);
    return lattices.map((lattice) => between(along(lattice, top), along(lattice, top + 1), y - top));
  };

  // Drawing

  const view = { zoom: 1, column: data.columns / 2, row: data.rows / 2 };
  let picked = null;
  let cellImage = null;

  // The layer of quality comes after those of values, and is always shown by cell.
  const showsQuality = () => element("layer").selectedIndex === data.layers.length;
  const currentLayer = () => data.layers[showsQuality() ? data.first : element("layer").selectedIndex];
  const mode = () => (showsQuality() ? "cells" : element("mode")?.value ?? "cells");
  const currentRamp = () => (mode() === "totals" ? currentLayer().totalRamp : currentLayer().ramp);
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
  const channelsOf = (colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];

  const colourOf = (ramp, value) => {
    const place = clamp((value - ramp.min) / (ramp.max - ramp.min), 0, 1) * (ramp.colours.length - 1);
    const below = Math.min(Math.floor(place), ramp.colours.length - 2);
    const upper = channelsOf(ramp.colours[below + 1]);
    return channelsOf(ramp.colours[below]).map((lower, i) => Math.round(lower + (upper[i] - lower) * (place - below)));
  };

  // The width and height of one of the run's cells on the screen.
  const cellSize = (zoom = view.zoom) => {
    const width = zoom * Math.min(canvas.clientWidth, canvas.clientHeight / data.aspect);
    return [width / data.columns, width * data.aspect / data.rows];
  };

  const placeAt = (x, y) => {
    const [width, height] = cellSize();
    return {
      column: view.column + (x - canvas.clientWidth / 2) / width,
      row: view.row + (y - canvas.clientHeight / 2) / height,
    };
  };

  const colourCells = () => {
    const layer = currentLayer();
    const fades = element("fade").checked;
    const isQuality = showsQuality();
    const image = new ImageData(data.width, data.height);
    for (let pixel = 0; pixel < ranks.length; pixel++) {
      if (isQuality && ranks[pixel] >= 0) {
        image.data.set([...channelsOf(flagsAt(pixel)[0]?.colour ?? data.noFlag), 255], 4 * pixel);
        continue;
      }
      const value = valueAt(layer.cells, pixel);
      if (Number.isNaN(value)) continue;
      const part = fades ? valueAt(data.shares[layer.land], pixel) / data.fullShare : 1;
      image.data.set(colourOf(layer.ramp, value), 4 * pixel);
      image.data[4 * pixel + 3] = 255 * (data.faintest + (1 - data.faintest) * part);
    }
    cellImage = Object.assign(document.createElement("canvas"), { width: data.width, height: data.height });
    cellImage.getContext("2d").putImageData(image, 0, 0);
  };

  const regionColour = (region) => {
    const layer = currentLayer();
    const { hectares, tonnes } = totalOf(layer, region);
    if (showsQuality()) return "#fff";
    if (mode() === "cells" || hectares === 0) return LAND_COLOUR;
    return `rgb(${colourOf(currentRamp(), tonnes / (mode() === "totals" ? data.totalSize : hectares))})`;
  };

  const drawMarks = (pixelOfScreen) => {
    context.strokeStyle = "#d55e00";
    context.lineWidth = 2.5 * pixelOfScreen;
    for (const region of picked?.regions ?? []) context.stroke(outlines[region]);
    if (picked?.pixel >= 0) {
      const margin = 2 * pixelOfScreen;
      const side = data.step + 2 * margin;
      context.strokeRect(picked.left - margin, picked.top - margin, side, side);
    }
  };

  // The regions with most land are named first. A name must fit its region, and keep clear of the others.
  const drawNames = (corner, width, height) => {
    context.font = "12px system-ui, sans-serif";
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
    Object.assign(context, { strokeStyle: "#fffc", fillStyle: "#222" });
    const taken = [];
    for (const region of element("names")?.checked ? data.regions : []) {
      const x = (region.column - corner.column) * width;
      const y = (region.row - corner.row) * height;
      if (x < 0 || y < 0 || x > canvas.clientWidth || y > canvas.clientHeight) continue;
      const half = context.measureText(region.name).width / 2;
      const isClear = (other) => Math.abs(other.x - x) > other.half + half + 4 || Math.abs(other.y - y) > 14;
      if ((region.box.right - region.box.left) * width < 1.5 * half || !taken.every(isClear)) continue;
      taken.push({ x, y, half });
      context.strokeText(region.name, x, y);
      context.fillText(region.name, x, y);
    }
    canvas.dataset.names = taken.length;
  };

  const draw = () => {
    const sharpness = window.devicePixelRatio;
    canvas.width = canvas.clientWidth * sharpness;
    canvas.height = canvas.clientHeight * sharpness;
    const [width, height] = cellSize();
    const corner = placeAt(0, 0);
    context.scale(sharpness * width, sharpness * height);
    context.translate(-corner.column, -corner.row);
    context.rect(0, 0, data.columns, data.rows);
    context.clip();
    context.fillStyle = LAND_COLOUR;
    if (outlines.length === 0) context.fill();
    outlines.forEach((outline, region) => {
      context.fillStyle = regionColour(region);
      context.fill(outline, "evenodd");
    });
    if (mode() === "cells") {
      context.imageSmoothingEnabled = sharpness * width * data.step < 1;
      context.drawImage(cellImage, 0, 0, data.width * data.step, data.height * data.step);
    }
    context.strokeStyle = outlines.length > 300 ? "#3336" : "#444";
    context.lineWidth = 0.6 / width;
    for (const outline of outlines) context.stroke(outline);
    drawMarks(1 / width);
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    drawNames(corner, width, height);
    canvas.dataset.zoom = view.zoom;
  };

  let isDrawDue = false;
  const drawSoon = () => {
    if (isDrawDue) return;
    isDrawDue = true;
    requestAnimationFrame(() => {
      isDrawDue = false;
      draw();
    });
  };

  // The legend and the figures of a place. Every name is set as text, never as markup.

  const format = (number, digits) => number.toLocaleString("en", digits).replace("-", "−");
  const rounded = (number) => format(number, { maximumSignificantDigits: 4 });
  const fixed = (number, decimals) =>
    format(number + 0, { minimumFractionDigits: Math.max(decimals, 0), maximumFractionDigits: Math.max(decimals, 0) });

  const drawLegend = () => {
    const ramp = currentRamp();
    const colours = ramp.colours.map((colour) => `rgb(${channelsOf(colour)})`);
    const unit = mode() === "totals" ? data.totalUnit : currentLayer().unit;
    element("legend-bar").style.background = `linear-gradient(to right, ${colours})`;
    element("legend-low").textContent = `≤ ${rounded(ramp.min)}`;
    element("legend-middle").textContent = `${rounded((ramp.min + ramp.max) / 2)} ${unit}`;
    element("legend-high").textContent = `≥ ${rounded(ramp.max)}`;
    element("fading").hidden = mode() !== "cells" || showsQuality();
    element("shown").textContent = element("layer").selectedOptions[0].text;
    element("legend-values").hidden = showsQuality();
    element("legend-flags").hidden = !showsQuality();
  };

  const fillTable = (title, note, headings, cellsOf) => {
    const table = element("place-values");
    element("place-name").textContent = title;
    element("place-note").textContent = note;
    element("place").classList.toggle("empty", title === "");
    table.replaceChildren();
    const addRow = (section, texts, isHeading) => {
      const row = section.insertRow();
      texts.forEach((text, i) => {
        row.appendChild(document.createElement(isHeading || i === 0 ? "th" : "td")).textContent = text;
      });
      return row;
    };
    const rows = data.layers.map((layer) => [layer, cellsOf(layer)]).filter(([, cells]) => cells);
    if (rows.length === 0) return;
    addRow(table.createTHead(), ["", ...headings], true);
    const body = table.createTBody();
    for (const [layer, cells] of rows) {
      const row = addRow(body, [layer.title, ...cells], false);
      row.dataset.layer = layer.name;
      row.className = layer === currentLayer() ? "total" : "";
    }
  };

  const markedName = (region) => data.regions[region].name + (data.regions[region].caution ? " †" : "");

  // Why a cell is blank, or else what needs care in it.
  const noteOn = (pixel, region) => {
    const labels = flagsAt(pixel).map((bit) => bit.label).join(words.comma);
    if (ranks[pixel] < 0) return region < 0 && outlines.length > 0 ? words.outside : words.noLand;
    const hasResult = data.layers.some((layer) => !Number.isNaN(valueAt(layer.cells, pixel)));
    if (!hasResult) return words.noResult.replace("[flags]", labels);
    return labels ? words.flags.replace("[flags]", labels) : "";
  };

  const describeCell = ({ pixel, left, top, place }) => {
    const right = Math.min(left + data.step, data.columns);
    const bottom = Math.min(top + data.step, data.rows);
    const [east, north] = degreesAt((left + right) / 2, (top + bottom) / 2);
    const longitude = east - 360 * Math.round(east / 360);
    const span = (first, end) => (end - first > 1 ? `${first}–${end - 1}` : first);
    const position = words.position.replace("[column]", span(left, right)).replace("[row]", span(top, bottom));
    const degrees =
      `${Math.abs(longitude).toFixed(3)}°${longitude < 0 ? "W" : "E"}, ` +
      `${Math.abs(north).toFixed(3)}°${north < 0 ? "S" : "N"} · `;
    const region = regionAt(place);
    const title = (region < 0 ? "" : `${markedName(region)} · `) + (Number.isNaN(east) ? "" : degrees) + position;
    fillTable(title, noteOn(pixel, region), [currentLayer().unit, words.share], (layer) => {
      const value = valueAt(layer.cells, pixel);
      const share = valueAt(data.shares[layer.land], pixel);
      return Number.isNaN(value) ? null : [fixed(value, layer.cells.decimals), share > 0 ? fixed(share, 2) : "< 0.01"];
    });
  };

  const describeRegion = (region) => {
    const { fields, caution } = data.regions[region];
    const isEmpty = totalOf(data.layers[data.first], region).hectares === 0;
    const note = [fields, caution && `† ${caution}`, isEmpty && words.empty].filter(Boolean).join(" · ");
    fillTable(markedName(region), note, [words.area, currentLayer().unit, data.totalUnit], (layer) => {
      const { hectares, tonnes, sd } = totalOf(layer, region);
      const [amount, spread] = [tonnes / data.totalSize, sd / data.totalSize];
      const decimals = clamp(3 - Math.floor(Math.log10(Math.abs(amount) || 1)), 0, 12);
      const total = fixed(amount, decimals) + (Number.isNaN(sd) ? "" : ` ± ${fixed(spread, decimals)}`);
      return hectares > 0 ? [rounded(hectares), fixed(tonnes / hectares, 2), total] : null;
    });
  };

  const regionAt = ({ column, row }) => {
    context.save();
    context.resetTransform();
    const region = outlines.findIndex((outline) => context.isPointInPath(outline, column, row, "evenodd"));
    context.restore();
    return region;
  };

  const pick = (place) => {
    picked = { place };
    const isOnGrid = place.column >= 0 && place.column < data.columns && place.row >= 0 && place.row < data.rows;
    if (isOnGrid && mode() === "cells") {
      const x = Math.floor(place.column / data.step);
      const y = Math.floor(place.row / data.step);
      Object.assign(picked, { pixel: y * data.width + x, left: x * data.step, top: y * data.step });
    } else if (isOnGrid && regionAt(place) >= 0) {
      picked.regions = [regionAt(place)];
    }
    if (picked.pixel >= 0) describeCell(picked);
    else if (picked.regions) describeRegion(picked.regions[0]);
    else fillTable("", words.empty, [], () => null);
    drawSoon();
  };

  // Moving

  const panBy = (x, y) => {
    const [width, height] = cellSize();
    view.column = clamp(view.column + x / width, 0.5, data.columns - 0.5);
    view.row = clamp(view.row + y / height, 0.5, data.rows - 0.5);
    drawSoon();
  };

  // The place under x and y stays there.
  const zoomBy = (factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) => {
    const before = view.zoom;
    view.zoom = clamp(before * factor, 1, Math.max(4, LARGEST_PIXEL / (cellSize(1)[0] * data.step)));
    const growth = view.zoom / before - 1;
    panBy((x - canvas.clientWidth / 2) * growth, (y - canvas.clientHeight / 2) * growth);
  };

  const showAll = () => {
    Object.assign(view, { zoom: 1, column: data.columns / 2, row: data.rows / 2 });
    drawSoon();
  };

  const zoomTo = (regions) => {
    const reach = (side, extreme) => extreme(...regions.map((region) => data.regions[region].box[side]));
    const [left, right] = [reach("left", Math.min), reach("right", Math.max)];
    const [top, bottom] = [reach("top", Math.min), reach("bottom", Math.max)];
    if (!Number.isFinite(left)) return;
    const [width, height] = cellSize(1);
    const fit = Math.min(canvas.clientWidth / width / (right - left), canvas.clientHeight / height / (bottom - top));
    Object.assign(view, { zoom: 1, column: (left + right) / 2, row: (top + bottom) / 2 });
    zoomBy(0.8 * fit);
  };

  // Searching

  const places = [
    ...data.groups.map((group) => ({
      name: `${group.name} (${group.level})`,
      keys: [group.name],
      regions: [...numbersOf(group.members, Int32Array)],
    })),
    ...data.regions.map(({ name, fields }, region) => ({ name, keys: fields.split(" · "), regions: [region], region })),
  ];

  const showPlace = (found) => {
    picked = { found, regions: found.regions };
    if (found.region >= 0) describeRegion(found.region);
    else fillTable(found.name, words.members.replace("[count]", found.regions.length), [], () => null);
  };

  // A whole name comes first, then a whole field such as a code, and then a part of a name.
  const search = () => {
    const text = element("find").value.trim().toLowerCase();
    const isText = (key) => key.toLowerCase() === text;
    const found = places.find((place) => isText(place.name)) ??
      places.find((place) => place.keys.some(isText)) ??
      places.find((place) => place.name.toLowerCase().includes(text));
    if (text === "") return;
    if (!found) return fillTable("", words.notFound, [], () => null);
    showPlace(found);
    zoomTo(found.regions);
  };

  const pointers = new Map();
  let travelled = 0;
  const spotOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, spotOf(event));
    travelled = pointers.size > 1 ? Infinity : 0;
  });

  canvas.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = spotOf(event);
    const other = [...pointers.values()].find((spot) => spot !== from);
    const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
    pointers.set(event.pointerId, to);
    travelled += distance(from, to);
    // With two fingers, each moves the map by half of its way.
    if (other) zoomBy(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), other.x, other.y);
    panBy((from.x - to.x) / pointers.size, (from.y - to.y) / pointers.size);
  });

  canvas.addEventListener("pointerup", (event) => {
    const { x, y } = spotOf(event);
    if (!pointers.delete(event.pointerId) || travelled >= 6) return;
    pick(placeAt(x, y));
    // On a narrow screen the values lie under the map.
    if (event.pointerType === "touch") element("place").scrollIntoView({ block: "nearest" });
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));

  // Until the map is chosen, the wheel scrolls the page.
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    const { x, y } = spotOf(event);
    zoomBy(event.deltaY < 0 ? 1.25 : 0.8, x, y);
  }, { passive: false });

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pickCentre = () => pick({ column: view.column, row: view.row });
    const move = (right, down) => {
      const [width, height] = cellSize().map((side) => Math.max(side * data.step, 8) * (event.shiftKey ? 8 : 1));
      panBy(right * width, down * height);
      pickCentre();
    };
    const action = {
      ArrowLeft: () => move(-1, 0),
      ArrowRight: () => move(1, 0),
      ArrowUp: () => move(0, -1),
      ArrowDown: () => move(0, 1),
      "+": () => zoomBy(2),
      "=": () => zoomBy(2),
      "-": () => zoomBy(0.5),
      Home: showAll,
      Enter: pickCentre,
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });

  // Starting

  const refresh = () => {
    colourCells();
    drawLegend();
    if (picked?.found) showPlace(picked.found);
    else if (picked) pick(picked.place);
    draw();
  };

  let group = null;
  for (const layer of data.layers) {
    if (group?.label !== layer.group) {
      group = element("layer").appendChild(Object.assign(document.createElement("optgroup"), { label: layer.group }));
    }
    group.append(new Option(layer.title, layer.name));
  }
  if (data.bits.length > 0) element("layer").append(new Option(words.quality, "quality"));
  for (const { label, colour } of [{ label: words.noFlag, colour: data.noFlag }, ...data.bits]) {
    const item = element("legend-flags").appendChild(document.createElement("span"));
    item.textContent = label;
    item.style.borderColor = `rgb(${channelsOf(colour)})`;
  }
  const order = new Intl.Collator(document.documentElement.lang, { numeric: true });
  element("places")?.append(...places.map((place) => place.name).sort(order.compare).map((name) => new Option(name)));
  element("find")?.addEventListener("change", search);
  element("zoom-place").addEventListener("click", () => {
    const regions = picked?.regions ?? (picked ? [regionAt(picked.place)] : []);
    if (regions[0] >= 0) return zoomTo(regions);
    Object.assign(view, picked?.place);
    zoomBy(4);
  });
  element("layer").selectedIndex = data.first;
  element("full-share").textContent = `${rounded(data.fullShare)} %`;
  canvas.style.aspectRatio = 1 / clamp(data.aspect, 0.6, 1.1);
  for (const id of ["layer", "mode", "fade", "names"]) element(id)?.addEventListener("change", refresh);
  // After Back, a browser puts the reader's choices into the boxes again, and fires no "change".
  window.addEventListener("pageshow", refresh);
  element("zoom-in").addEventListener("click", () => zoomBy(2));
  element("zoom-out").addEventListener("click", () => zoomBy(0.5));
  element("zoom-all").addEventListener("click", showAll);
  element("explorer").hidden = false;
  refresh();
  new ResizeObserver(draw).observe(canvas);
})();
