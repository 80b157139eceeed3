import type { PickingInfo } from "@deck.gl/core";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { useSettled } from "../../api/hooks";
import { api } from "../../api/http";
import { Notice } from "../../ui/Feedback";
import { Tabs } from "../../ui/Tabs";
import { useTheme } from "../colours";
import { useLatest } from "../loading";
import type { AgentView, Box, Scene, SceneLayer, Space } from "../types";
import { formatValue, indexAt } from "../words";
import { boxInView, Canvas, useViewport } from "./Canvas";
import { Finder, Inspector, type Selection } from "./Inspector";
import { LayerKey } from "./Legend";
import { layersOf, pickedOf } from "./layers";
import { roundDown, terrainOf } from "./terrain";
import { useViews } from "./views";

interface Props {
  base: string;
  scene: Scene;
  time: number;
  isLive: boolean;
}

const flattest = 12;
const dimensions = [
  { value: "flat", label: "2D" },
  { value: "tilted", label: "3D" },
] as const;

export function MapPanel(props: Props) {
  const { spaces, layers } = props.scene;
  const used = [...spaces.entries()].filter(([index]) => layers.some((layer) => layer.space === index));
  const [chosen, setChosen] = useState(
    `${layers.findLast((layer) => layer.kind !== "cells" || !layer.isPlain)?.space ?? used[0]?.[0]}`,
  );
  const space = spaces[Number(chosen)];
  const options = used.map(([index, { name }]) => ({ value: `${index}`, label: name }));
  return (
    <section class="stack" aria-label="Map">
      {options.length > 1 && <Tabs label="Space" value={chosen} options={options} onChange={setChosen} />}
      {space && <SpaceMap key={chosen} {...props} space={space} number={Number(chosen)} />}
    </section>
  );
}

/** One raster lies under all else, and cells that show nothing are left out. */
function isUsuallyShown(layer: SceneLayer, all: SceneLayer[]): boolean {
  const rasters = all.filter((other) => other.kind === "raster");
  if (layer.kind === "raster") return layer === (rasters.find((other) => other.heightScale !== null) ?? rasters[0]);
  return layer.kind !== "cells" || !layer.isPlain;
}

function ScaleBar({ space, scale }: { space: Space; scale: number }) {
  const length = roundDown(110 / scale / space.unitSize);
  const text = space.unit === "m" && length >= 1000 ? formatValue(length / 1000, "km") : formatValue(length, space.unit);
  return (
    <span class="map-scale" style={{ width: `${length * space.unitSize * scale}px` }}>
      {text}
    </span>
  );
}

function SpaceMap({ base, scene, time, isLive, space, number }: Props & { space: Space; number: number }) {
  const theme = useTheme();
  const [isTilted, setTilted] = useState(false);
  const [shown, setShown] = useState<Record<number, boolean>>({});
  const [fields, setFields] = useState<Record<number, string>>({});
  const [selection, setSelection] = useState<Selection | null>(null);
  const [follows, setFollows] = useState(false);
  const [grown, setGrown] = useState<Box | null>(null);

  const own = [...scene.layers.entries()].filter(
    ([, layer]) => layer.space === number && (layer.kind !== "cells" || !layer.isPlain || layer.fields.length > 0),
  );
  const ground = own.find(([, layer]) => layer.heightScale !== null)?.[0];
  const isShown = (index: number, layer: SceneLayer) =>
    (isTilted && index === ground) || (shown[index] ?? isUsuallyShown(layer, scene.layers));

  // A road of 600 km by 10 m would be a hair.
  const [west, south, east, north] = grown ?? space.bounds;
  const stretch = space.kind === "plane" ? Math.max(1, (east - west) / (north - south) / flattest) : 1;
  const free = useViewport([west, south * stretch, east, north * stretch], isTilted);

  const frame = selection && scene.layers[selection.layer]?.times;
  const address =
    selection &&
    frame &&
    `${base}/live/agent?layer=${selection.layer}&id=${selection.id}&time=${encodeURIComponent(frame[indexAt(frame, time)] ?? time)}`;
  const inspected = useLatest(address ?? null, async (signal) => ({
    selection,
    agent: await api.get<AgentView>(address ?? "", signal),
  }));
  const agent =
    selection && JSON.stringify(inspected.data?.selection) === JSON.stringify(selection) ? inspected.data?.agent : undefined;
  const side = useRef<HTMLDivElement>(null);
  const selected = agent && selection;
  useEffect(() => {
    if (selected) side.current?.scrollTo(0, 0);
  }, [selected]);
  const isHere = scene.layers[selection?.layer ?? -1]?.space === number;
  const position = (isHere && agent?.position) || null;
  const followed =
    follows && position
      ? { target: [position[0], position[1] * stretch, free.camera.target[2]] as [number, number, number] }
      : {};
  const viewport: typeof free = {
    ...free,
    camera: { ...free.camera, ...followed },
    move: (change) => {
      // Panning away ends the following; zooming by the buttons does not.
      if (change === null || change.target) setFollows(false);
      free.move(change && { ...followed, ...change });
    },
  };

  const [left, bottom, right, top] = boxInView(viewport, isTilted);
  const boxText = viewport.width > 0 ? JSON.stringify([left, bottom / stretch, right, top / stretch]) : "null";
  const settled = useSettled(boxText, 120);
  const { data: views = [], error } = useViews({
    base,
    scene,
    time,
    theme,
    isLive,
    box: JSON.parse(follows ? boxText : settled) as Box | null,
    wanted: own.filter((entry) => isShown(...entry)).map(([index]) => ({ index, field: fields[index] })),
  });

  // A network that the model builds has no bounds but those of its nodes.
  const nodes = space.kind === "network" ? views.find((view) => view.layer.kind === "nodes")?.extent : null;
  const beyond = nodes ? Math.max(west - nodes[0], south - nodes[1], nodes[2] - east, nodes[3] - north) : 0;
  if (nodes && beyond > 1e-6 * Math.max(east - west, north - south)) setGrown(nodes);

  const groundView = views.find((view) => view.index === ground);
  const terrain = useMemo(() => (isTilted ? terrainOf(groundView) : null), [isTilted, groundView]);
  const scale = 2 ** viewport.camera.zoom;

  // Zooming toward a point below the terrain would end inside a hill.
  const [atX, atY] = viewport.camera.target;
  const grounded: [number, number, number] = [atX, atY, terrain?.heightAt(atX, atY) ?? 0];
  // Each answer about the scene brings a new copy of the space, which is no reason to draw again.
  const [steady] = useState(space);

  // biome-ignore lint/correctness/useExhaustiveDependencies: tilting makes a new deck, which cannot take over the old one's layers
  const layers = useMemo(
    () => layersOf(views, { space: steady, theme, scale, stretch, terrain }, position),
    [views, steady, theme, scale, stretch, terrain, position, isTilted],
  );
  // The view remains where following has taken it.
  const stay = () => follows && viewport.move({ target: viewport.camera.target });
  const onClick = (info: PickingInfo | null) => {
    const picked = info && pickedOf(info, views, stretch);
    const [x = 0, y = 0] = info?.coordinate ?? [];
    if (picked === "crowd") return viewport.move({ target: [x, y, 0], zoom: viewport.camera.zoom + 2 });
    stay();
    setSelection(picked);
  };
  const find = (found: Selection | null) => {
    stay();
    setSelection(found);
    setFollows(found !== null);
  };
  return (
    <div class="card map-panel">
      <Canvas
        label={`Map of ${space.name}`}
        viewport={{ ...viewport, camera: { ...viewport.camera, target: grounded } }}
        isTilted={isTilted}
        layers={layers}
        drawn={views.reduce((sum, view) => sum + (["area", "raster"].includes(view.layer.kind) ? 0 : view.inView), 0)}
        onClick={onClick}
      >
        {ground !== undefined && (
          <div class="map-switch">
            <Tabs
              segmented
              label="View"
              value={isTilted ? "tilted" : "flat"}
              options={dimensions}
              onChange={(value) => setTilted(value === "tilted")}
            />
          </div>
        )}
        <div class="map-notes">
          {!isTilted && space.kind !== "network" && <ScaleBar space={space} scale={scale} />}
          {terrain && `Heights × ${terrain.exaggeration} · Shift and drag to turn`}
          {stretch > 1 && `Stretched upward × ${formatValue(stretch)}`}
        </div>
        <Notice tone="error">{error ?? inspected.error}</Notice>
      </Canvas>
      <div ref={side} class="map-side">
        {agent && (
          <Inspector
            scene={scene}
            agent={agent}
            onSelect={find}
            follows={follows}
            onFollow={() => (follows ? stay() : setFollows(true))}
          />
        )}
        <ul aria-label="Layers">
          {own.toReversed().map(([index, layer]) => (
            <LayerKey
              key={index}
              scene={scene}
              layer={layer}
              view={views.find((view) => view.index === index)}
              time={time}
              isShown={isShown(index, layer)}
              onShow={(value) => setShown({ ...shown, [index]: value })}
              field={fields[index] ?? ""}
              onField={(value) => setFields({ ...fields, [index]: value })}
            />
          ))}
        </ul>
        <Finder scene={scene} space={number} onFind={find} />
      </div>
    </div>
  );
}
