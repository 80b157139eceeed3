// Turns views into deck.gl's layers.
import type { Color, LayersList, PickingInfo, Position } from "@deck.gl/core";
import { BitmapLayer, PathLayer, ScatterplotLayer, SolidPolygonLayer } from "@deck.gl/layers";
import { grey, type Rgb, rgbOf, type Theme } from "../colours";
import type { Box, Space } from "../types";
import { boxOf, pictureOfBins } from "./pictures";
import type { Terrain } from "./terrain";
import type { Marks, View } from "./views";

export interface Stage {
  space: Space;
  theme: Theme;
  /** Pixels for each unit of the space. */
  scale: number;
  /** How many times a narrow space is drawn too high. */
  stretch: number;
  terrain: Terrain | null;
}

/** The rows of some marks by their shape. A polygon lists the rows of its rings, the outer one first. */
interface Shapes {
  dots: number[];
  lines: number[];
  polygons: number[][];
}

const shapesKept = new WeakMap<Marks, Shapes>();
const mostCrossingEdges = 1000;
const onTop = { depthCompare: "always" } as const;

function pathOf({ points, starts }: Marks, row: number): [number, number][] {
  const [first, end] = starts ? [starts[row] ?? 0, starts[row + 1] ?? 0] : [row, row + 1];
  return Array.from({ length: end - first }, (_, i) => [points[2 * (first + i)] ?? 0, points[2 * (first + i) + 1] ?? 0]);
}

function encloses(ring: [number, number][], [x, y]: [number, number]): boolean {
  const crossings = ring.filter(([ax, ay], i) => {
    const [bx, by] = ring[i + 1] ?? [ax, ay];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

/** Between nodes that were given no positions, thousands of edges are only a grey disc. So one in so many is drawn. */
export function thinningOf(view: View, space: Space): number {
  const isSpread = space.kind === "network" && `${space.bounds}` === "-1,-1,1,1";
  return isSpread && view.layer.kind === "edges" ? Math.max(1, Math.ceil(view.inView / mostCrossingEdges)) : 1;
}

function shapesOf(view: View, marks: Marks, thinning: number): Shapes {
  const shapes = shapesKept.get(marks) ?? { dots: [], lines: [], polygons: [] };
  for (let row = 0; !shapesKept.has(marks) && row < marks.ids.length; row += thinning) {
    const path = marks.starts ? pathOf(marks, row) : [];
    (path.length > 1 ? shapes.lines : shapes.dots).push(row);
    if (path[0] && path.length > 3 && view.layer.kind !== "edges" && `${path[0]}` === `${path.at(-1)}`) {
      const last = shapes.polygons.at(-1);
      const isHole =
        last?.[0] !== undefined && marks.ids[last[0]] === marks.ids[row] && encloses(pathOf(marks, last[0]), path[0]);
      if (isHole) last.push(row);
      else shapes.polygons.push([row]);
    }
  }
  shapesKept.set(marks, shapes);
  return shapes;
}

const placeOn = ({ stretch, terrain }: Stage, x: number, y: number): Position => [x, y * stretch, terrain?.heightAt(x, y) ?? 0];

const stretched = ([west, south, east, north]: Box, { stretch }: Stage): Box => [west, south * stretch, east, north * stretch];

function cornersOf([west, south, east, north]: Box, stage: Stage): Position[] {
  return [placeOn(stage, west, south), placeOn(stage, east, south), placeOn(stage, east, north), placeOn(stage, west, north)];
}

/** In pixels: a part of a grid's cell, and elsewhere smaller as there are more. */
function usualRadius(view: View, { space, scale }: Stage): number {
  return space.kind === "grid" ? Math.max(1, 0.36 * scale) : Math.min(4.5, Math.max(1.6, 14 / Math.max(1, view.inView) ** 0.22));
}

function markLayers(view: View, marks: Marks, stage: Stage): LayersList {
  const { dots, lines, polygons } = shapesOf(view, marks, thinningOf(view, stage.space));
  const { kind, cellSize } = view.layer;
  const rgbAt = (row: number) => view.styles[marks.styles[row] ?? 0]?.colourOf(marks.shades[row] ?? 0) ?? grey;
  const colourOf = (row: number, alpha: number): Color => [...rgbAt(row), alpha];
  const sizeOf = (row: number, usual: number, perLength: number) => {
    const [sizing, size] = [view.styles[marks.styles[row] ?? 0]?.sizing, marks.sizes[row] ?? Number.NaN];
    return !(size >= 0) ? usual : sizing === "length" ? Math.max(1.5, size * perLength) : Math.min(200, usual * size);
  };
  const pointOf = (row: number, axis: number) => marks.points[2 * (marks.starts?.[row] ?? row) + axis] ?? 0;
  const draped = (row: number) => pathOf(marks, row).map(([x, y]) => placeOn(stage, x, y));
  const common = { pickable: kind !== "area", parameters: onTop };
  const radius = usualRadius(view, stage);
  if (cellSize) {
    const [across, up] = [cellSize[0] / 2, cellSize[1] / 2];
    const squareOf = (x: number, y: number) => cornersOf([x - across, y - up, x + across, y + up], stage);
    return [
      new SolidPolygonLayer<number>({
        ...common,
        id: `${view.index} cells`,
        data: dots,
        getPolygon: (row) => squareOf(pointOf(row, 0), pointOf(row, 1)),
        getFillColor: (row) => colourOf(row, 180),
      }),
    ];
  }

  // A colour that the model names may be that of the background, as black is in the dark theme.
  const [background, outline] = [rgbOf(stage.theme.surface), rgbOf(stage.theme.muted)];
  const blendsIn = (row: number) => rgbAt(row).every((part, i) => Math.abs(part - (background[i] ?? 0)) < 32);
  const isOutlined = radius > 2.5;
  const isWeb = stage.space.kind === "network" && lines.length > 200;
  return [
    polygons.length > 0 &&
      !stage.terrain &&
      new SolidPolygonLayer<number[]>({
        ...common,
        id: `${view.index} polygons`,
        data: polygons,
        getPolygon: (rings) => rings.map(draped),
        getFillColor: ([outer = 0]) => colourOf(outer, kind === "area" ? 22 : view.layer.isPlain ? 60 : 170),
      }),
    lines.length > 0 &&
      new PathLayer<number>({
        ...common,
        id: `${view.index} lines`,
        data: lines,
        widthUnits: "pixels",
        billboard: stage.terrain !== null,
        getPath: draped,
        getColor: (row) => colourOf(row, isWeb && view.layer.isPlain ? 50 : 255),
        getWidth: (row) => sizeOf(row, kind === "edges" && !isWeb && lines.length < 2000 ? 3 : 1.25, stage.scale),
        updateTriggers: { getWidth: stage.scale },
      }),
    dots.length > 0 &&
      new ScatterplotLayer<number>({
        ...common,
        id: `${view.index} dots`,
        data: dots,
        billboard: true,
        radiusUnits: "pixels",
        lineWidthUnits: "pixels",
        stroked: true,
        getLineWidth: (row) => (isOutlined || blendsIn(row) ? 0.75 : 0),
        getLineColor: (row) => [
          ...(blendsIn(row) ? outline : (rgbAt(row).map((part) => (isOutlined ? 0.65 : 1) * part) as Rgb)),
          255,
        ],
        getPosition: (row) => placeOn(stage, pointOf(row, 0), pointOf(row, 1)),
        getFillColor: (row) => colourOf(row, 255),
        getRadius: (row) => sizeOf(row, kind === "nodes" && view.layer.isPlain ? 0.6 * radius : radius, stage.scale / 2),
        updateTriggers: { getRadius: stage.scale, getLineWidth: isOutlined, getLineColor: isOutlined },
      }),
  ];
}

export function layersOf(views: View[], stage: Stage, selected: [number, number] | null): LayersList {
  const { space, terrain, theme } = stage;

  // Pictures and cells would hide lines and dots.
  const isGround = (view: View) => view.bins !== null || view.layer.kind === "cells";
  const ordered = [...views.filter(isGround), ...views.filter((view) => !isGround(view))];
  const pictureLayer = (view: View) =>
    view.bins &&
    !terrain &&
    new BitmapLayer({
      id: `${view.index} bins`,
      image: pictureOfBins(view, view.bins),
      bounds: stretched(boxOf(view.bins.lattice), stage),
      textureParameters: { magFilter: view.layer.kind === "raster" ? "linear" : "nearest" },
      pickable: true,
      parameters: onTop,
    });
  return [
    terrain?.layerWith(ordered.filter((view) => view.bins)),
    (space.kind === "grid" || space.kind === "plane") &&
      new SolidPolygonLayer<Box>({
        id: "ground",
        data: [space.bounds],
        getPolygon: (box) => cornersOf(box, stage),
        getFillColor: rgbOf(theme.surface),
        parameters: onTop,
      }),
    ordered.map((view) => (view.marks ? markLayers(view, view.marks, stage) : pictureLayer(view))),
    selected &&
      new ScatterplotLayer<[number, number]>({
        id: "selected",
        data: [selected],
        billboard: true,
        filled: false,
        stroked: true,
        radiusUnits: "pixels",
        lineWidthUnits: "pixels",
        getPosition: ([x, y]) => placeOn(stage, x, y),
        getRadius: Math.max(11, space.kind === "grid" ? 0.75 * stage.scale : 0),
        getLineWidth: 2.5,
        getLineColor: rgbOf(theme.text),
        parameters: onTop,
      }),
  ];
}

/** The row under the pointer; "crowd" if only its density is known there. */
export function pickedOf(info: PickingInfo, views: View[], stretch: number): { layer: number; id: number } | "crowd" | null {
  const view = views.find(({ index }) => info.layer?.id.startsWith(`${index} `));
  if (!view) return null;
  if (view.marks) return { layer: view.index, id: view.marks.ids[[info.object as number | number[]].flat()[0] ?? 0] ?? 0 };
  const [{ lattice }, [x = 0, y = 0] = []] = [view.layer, info.coordinate];
  if (!lattice) return "crowd";
  const [column, row] = [Math.floor((x - lattice.west) / lattice.step), Math.floor((y / stretch - lattice.south) / lattice.step)];
  return column >= 0 && column < lattice.columns ? { layer: view.index, id: row * lattice.columns + column + 1 } : null;
}
