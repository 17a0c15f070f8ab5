import { expect, it } from 'vitest';
import { Example } from '../../src/schemas/example.ts';
import { pageOf } from '../../src/schemas/page.ts';
import { expectReply, openApi } from '../api.ts';

it('lists the built-in problems with their documents', async () => {
  const { get } = await openApi();
  const { items, next } = expectReply(await get('/v1/examples'), pageOf(Example));
  expect(next).toBeNull();
  expect(items.find(({ name }) => name === 'thermal-block').document.parameters).toHaveLength(4);
  const rest = await get(`/v1/examples?cursor=${items[0].name}`);
  expect(rest.json().items).toEqual(items.slice(1));
});
