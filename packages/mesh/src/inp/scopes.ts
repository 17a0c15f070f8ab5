import { quote, unknownName } from '@ritz/errors';
import { overLimit, type Card } from './cards.ts';
import { instancePlacement, type Placement } from './placement.ts';

const MOST_INSTANCES = 10_000;

/** The cards of an instance, or of what is outside every part. Each numbers its nodes on its own. */
export interface Scope {
  /** Empty outside the instances. */
  readonly name: string;
  readonly cards: Card[];
  readonly place: Placement;
}

/** Each instance with its part's cards, and last the rest. */
export function scopesOf(cards: readonly Card[], mostBytes: number): Scope[] {
  const parts = new Map<string, Card[]>();
  const instances = new Map<string, Scope>();
  const rest: Card[] = [];
  let [list, size] = [rest, 0];
  let open: Card | undefined;
  for (const card of cards) {
    const { keyword, head } = card;
    if (keyword === 'ENDPART' || keyword === 'ENDINSTANCE') [list, open] = [rest, undefined];
    if (keyword !== 'PART' && keyword !== 'INSTANCE') {
      list.push(card);
      continue;
    }
    if (open) head.fail(`the *${open.keyword} before this has no *END ${open.keyword}`);
    open = card;
    const name = card.option('NAME');
    const key = name.toUpperCase();
    if ((keyword === 'PART' ? parts : instances).has(key)) {
      head.fail(`there is another *${keyword} called ${quote(name)}`);
    }
    if (keyword === 'PART') {
      parts.set(key, (list = []));
      continue;
    }
    const part = card.option('PART').toUpperCase();
    list = [...(parts.get(part) ?? head.fail(unknownName('part', part, [...parts.keys()])))];
    size = list.reduce((sum, own) => sum + own.size, size);
    if (size > mostBytes) head.fail(overLimit(mostBytes));
    instances.set(key, { name, cards: list, place: instancePlacement(card) });
    if (instances.size > MOST_INSTANCES) head.fail(`there are over ${MOST_INSTANCES} instances`);
  }
  open?.head.fail(`this *${open.keyword} has no *END ${open.keyword}; the file may be truncated`);
  const scopes = [...instances.values()];
  // meshio and others write a part and no assembly.
  if (scopes.length === 0) {
    for (const [name, own] of parts) scopes.push({ name, cards: own, place: (point) => point });
  }
  return [...scopes, { name: '', cards: rest, place: (point) => point }];
}
