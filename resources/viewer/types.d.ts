// What `equiangular_gui.export.web` writes into a page, and the marks that the viewer makes of it.

/** Two or three coordinates. In a list of points, one of NaNs breaks the line. */
type Point = number[];
/** Left, top, width and height. */
type Box = [number, number, number, number];
/** A CSS colour. */
type Colour = string;
/** Typeset at export, where everything a user typed was escaped. */
type Html = string;
/** The number of a record in the store, which is read only when it is needed. */
type Stored<T> = number & { record?: T };

/** What `export/web/viewer_rules.py` writes. Each number is explained where Python defines it. */
interface Rules {
  baseFont: number;
  freeText: string;
  camera: {
    eyeDistance: number;
    zoomRange: [number, number];
    leastShrinking: number;
    margins: number[][];
    mostMargin: number;
    leastSpan: number;
    ballMargin: number;
    leastBall: number;
  };
  strokes: {
    scenery: string[];
    behind: number;
    ringWidth: number;
    ringOpacity: number;
    tint: number;
    paleTint: number;
    hollowEdge: number;
    shaftEnd: number;
    headLength: [number, number];
    headWidth: [number, number];
    longestHead: number;
    notch: number;
  };
  labels: {
    bold: number;
    faintest: number;
    sizesByRank: number[];
    arrowGap: number;
    curveGap: number;
    opacityGain: number;
    leaderWidth: number;
    leaderOpacity: number;
    noticeSize: number;
    footShares: number[];
    turns: number[];
    near: number[];
    far: number[];
    distanceCost: number;
    turnCost: number;
    offMiddleCost: number;
    innerSideCost: number;
    barred: number;
    lastSpotBonus: number;
    textAstrayCost: number;
  };
}

interface Lettering {
  html: Html;
  /** Half its width and half its height, in ems. */
  half: Point;
}

interface Item {
  kind: "arrow" | "curve" | "face" | "dots" | "ellipsoid" | "text";
  key: string;
  /** Of an arrow, its tail and its tip; of an ellipsoid, the columns of its matrix. */
  points: Point[];
  colour: Colour;
  opacity: number;
  /** Of a line; of dots, their radius. */
  width: number;
  dash?: number[];
  fades?: boolean;
  solid?: boolean;
  hollow?: boolean;
  label?: Lettering;
  labelAt?: Point;
  legend?: Html;
}

/** Geometry, which the viewer projects. */
interface Space {
  kind: "space";
  description: string;
  dim: number;
  radius: number;
  items: Item[];
  /** What the picture is framed for, if not its items. */
  plan: Item[] | null;
  note: Html;
}

/** A plot or heat maps, laid out at export for frames of several shapes. */
interface Chart {
  kind: "chart";
  description: string;
  layouts: Layout[];
}

interface Layout {
  width: number;
  height: number;
  light: Stored<{ marks: Mark[]; labels: LabelColumns }>;
  dark: Stored<{ marks: Mark[]; labels: LabelColumns }>;
  /** Where x is θ: the place of 0°, and the width of a degree. */
  cursor?: [number, number] | null;
}

type Picture = Space | Chart;

interface Stroke {
  kind: "line" | "fill" | "dots";
  points: Point[];
  colour: Colour;
  opacity: number;
  /** Of a line; of dots, their radius. */
  width: number;
  dash?: number[];
  /** The width of the outline of hollow dots. */
  edge?: number;
  /** Of an arrow's head, the key of the arrow. */
  tipOf?: string;
}

interface Label {
  kind: "label";
  html: Html;
  x: number;
  y: number;
  size: number;
  colour: Colour;
  opacity: number;
  align?: "left" | "centre" | "right";
  upright?: boolean;
  /** The room that it is broken into lines to fit, and made smaller if need be. */
  within?: Point;
}

/** The labels of a chart, with a list for each of their fields. */
interface LabelColumns {
  text: Html[];
  x: number[];
  y: number[];
  size: number[];
  colour: Colour[];
  opacity: number[];
  align: ("left" | "centre" | "right")[];
  upright: boolean[];
}

interface Cells {
  kind: "cells";
  box: Box;
  columns: number;
  /** Base64: red, green and blue, row by row. */
  rgb: string;
}

interface Clipped {
  kind: "clipped";
  box: Box;
  /** The points of the marks are shares of this box, so that all layouts have the same ones. */
  unit: Box;
  marks: Stroke[];
}

type Mark = Stroke | Label | Cells | Clipped;

interface Camera {
  azimuth: number;
  elevation: number;
  zoom: number;
  pan: Point;
  perspective: boolean;
  fill: boolean;
}

/** Left, bottom, right and top as the camera sees them: of everything, and then of what has a label. */
type Extent = number[];

/** A picture and the words that belong to it. */
interface Shot {
  picture: Stored<Picture> | null;
  words: Html;
}

/** A slide at one angle. */
interface Frame {
  angle: Html;
  spoken: string;
  numbers: Html;
  /** One for each of the slide's views; null where that does not apply. */
  views: (Shot | null)[];
  /** The steps of the first view. */
  steps: Stored<Shot[]>;
  /** With the answer held back. */
  question?: Shot & { hidesAngle: boolean };
}

interface Slide {
  heading: Html;
  views: { title: string; camera: Camera }[];
  view: number;
  /** Null is the finished picture. */
  step: number | null;
  /** In degrees, rising. */
  angles: number[];
  start: number;
  widest: number;
  feasible: [number, number][];
  frames: Stored<Frame>[];
  /** At the starting angle: the pictures from the first step to the last, evenly spaced. */
  motion: Stored<Picture>[];
}

interface Contents {
  lesson: boolean;
  slides: Slide[];
}
