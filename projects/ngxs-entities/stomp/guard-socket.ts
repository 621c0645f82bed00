import type { RxStomp } from '@stomp/rx-stomp';
import { TopicError } from 'ngxs-entities/dispatcher';

type Client = RxStomp['stompClient'];
type Socket = ReturnType<NonNullable<Client['webSocketFactory']>>;

const CLOSED = 3;

/**
 * Makes a failure to create the client's next socket count as a failed attempt. The client retries
 * only when a socket closes, so an exception would end its retries for good.
 */
export function guardNextSocket(client: Client, report: (error: unknown) => void): void {
  const { webSocketFactory } = client;
  client.webSocketFactory = () => {
    // `beforeConnect` is to find the settings as the application left them.
    client.webSocketFactory = webSocketFactory;
    try {
      return createSocket(client);
    } catch (cause) {
      const reason = (cause as Error | undefined)?.message ?? String(cause);
      report(new TopicError('BROKER_ERROR', `Cannot open a socket: ${reason}`, { cause }));
      return failedSocket();
    }
  };
}

function createSocket(client: Client): Socket {
  if (client.webSocketFactory) {
    const socket = client.webSocketFactory();
    if (typeof socket?.send !== 'function' || socket.readyState === CLOSED) {
      throw new Error('webSocketFactory must return a new WebSocket.');
    }
    return socket;
  }
  if (!client.brokerURL) {
    throw new Error('Neither config nor beforeConnect has set a brokerURL or a webSocketFactory.');
  }
  return new WebSocket(client.brokerURL, client.stompVersions.protocolVersions()) as Socket;
}

/** A socket that closes as soon as the client listens to it. */
function failedSocket(): Socket {
  const socket: Socket = {
    url: '',
    readyState: CLOSED,
    onopen: null,
    onmessage: null,
    onerror: null,
    onclose: null,
    send: () => undefined,
    close: () => undefined,
  };
  queueMicrotask(() => socket.onclose?.({ code: 1006, reason: '', wasClean: false }));
  return socket;
}
