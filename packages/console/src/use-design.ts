import type { ModelSummary, Point } from '@ritz/model';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { pointInBox } from './point.ts';
import { linkTo, type Route } from './route.ts';

/** Browsers limit how often a page may change its address. */
const ADDRESS_MILLISECONDS = 300;

export interface Design {
  readonly point: Point;
  /** Absent for the whole basis. */
  readonly size?: number;
  /** Where this is not what the link asked for. */
  readonly changes: readonly string[];
}

/** What each view of one model is given. */
export interface ModelViewProps extends Omit<Design, 'changes'> {
  readonly model: ModelSummary;
  move(change: Partial<Design>): void;
}

/** The point and basis size of each model. A link sets them, and the address follows them. */
export function useDesign(
  route: Route,
  model?: ModelSummary,
): [Design, (change: Partial<Design>) => void] {
  const designs = useRef(new Map<string | undefined, Design>()).current;
  const [moves, setMoves] = useState(0);
  const id = model?.id;
  useMemo(
    () => model && route.point && designs.set(id, linked(model, route.point, route.size)),
    [route, id],
  );
  const design = useMemo(
    () => designs.get(id) ?? { point: pointInBox(model?.parameters ?? []), changes: [] },
    [route, id, moves],
  );

  useEffect(() => {
    if (route.view !== 'models' || !designs.has(id) || design.changes.length > 0) return undefined;
    const [from, link] = [location.hash, linkTo({ ...design, view: 'models', model: id })];
    const timer = setTimeout(() => {
      if (location.hash === from) history.replaceState(null, '', link);
    }, ADDRESS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [design, route]);
  const move = (change: Partial<Design>): void => {
    designs.set(id, { ...design, ...change, changes: [] });
    setMoves((count) => count + 1);
  };
  return [design, move];
}

function linked(model: ModelSummary, asked: Point, size?: number): Design {
  const point = pointInBox(model.parameters, asked);
  const changes = Object.entries(asked).flatMap(([name, value]) => {
    const range = model.parameters.find((own) => own.name === name);
    if (!range) return `The link gives ${name}, which is no parameter of this model.`;
    if (value === point[name]) return [];
    const fault = Number.isNaN(value)
      ? `no number for ${name}`
      : `${name} = ${value}, outside its range from ${range.min} to ${range.max}`;
    return `The link gives ${fault}. This page shows ${name} = ${point[name]}.`;
  });
  if (size === undefined || (Number.isInteger(size) && size >= 1 && size <= model.size))
    return { point, size, changes };
  return {
    point,
    changes: [
      ...changes,
      `The link's basis size is not one from 1 to ${model.size}. This page shows the whole basis.`,
    ],
  };
}
