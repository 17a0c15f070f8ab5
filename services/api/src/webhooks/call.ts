// One call of a webhook, signed as the Standard Webhooks specification has it.
import { createHmac } from 'node:crypto';
import { InputError, quote } from '@ritz/errors';
import type { WebhookPolicy } from '../policy.ts';

export const CALL_MILLISECONDS = 10_000;
const ENCODED = 'whsec_';

/** Throws unless the operator allows calls to this URL. No message shows its path, which may be a secret. */
export function checkWebhook(text: string, policy?: WebhookPolicy): void {
  const refuse = (fault: string): never => {
    throw new InputError(`Webhook-Url: ${fault}`);
  };
  if (!policy) refuse('this server calls no webhooks; its operator can set RITZ_WEBHOOK_HOSTS');
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    refuse('give a URL that starts with http:// or https://');
  const { host, protocol, username, password } = new URL(text);
  if (username || password) refuse('it may hold no user or password; check the signature instead');
  if (!policy!.hosts.some((listed) => new URL(`${protocol}//${listed}`).host === host)) {
    refuse(`${quote(host)} is not among this server's RITZ_WEBHOOK_HOSTS`);
  }
}

/** Gives why the receiver did not take it, if it did not. */
export async function callWebhook(
  url: string,
  message: { readonly id: string; readonly body: string },
  policy: WebhookPolicy,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { secret } = policy;
  const key = secret.startsWith(ENCODED)
    ? Buffer.from(secret.slice(ENCODED.length), 'base64')
    : secret;
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', key).update(
    [message.id, timestamp, message.body].join('.'),
  );
  const timeUp = AbortSignal.timeout(CALL_MILLISECONDS);
  try {
    // The list may have changed since the job was submitted.
    checkWebhook(url, policy);
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'webhook-id': message.id,
        'webhook-timestamp': timestamp,
        'webhook-signature': `v1,${signature.digest('base64')}`,
      },
      body: message.body,
      redirect: 'manual',
      signal: AbortSignal.any([signal, timeUp]),
    });
    await response.body?.cancel();
    if (response.ok) return undefined;
    return `the receiver answered ${response.status}${response.status < 400 ? ', and no redirect is followed' : ''}`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    if (timeUp.aborted) return `the receiver did not answer within ${CALL_MILLISECONDS / 1000} s`;
    const { code = 'no answer' } = ((error as Error).cause ?? {}) as { code?: string };
    return `the receiver cannot be reached (${code})`;
  }
}
