import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { acknowledgePromptly } from '../../src/devices/adb/prompt-acks.js';

/** What a socket has written once the steps are done. Timers fire in order, so load changes nothing. */
async function writtenAfter(...steps) {
  const written = [];
  const socket = Object.assign(new EventEmitter(), { writable: true, bytesWritten: 0 });
  socket.write = (text) => (written.push(text), (socket.bytesWritten += text.length));
  acknowledgePromptly(socket, 'filler');
  for (const step of steps) {
    step(socket);
    await setTimeout(5);
  }
  return written;
}

const receive = (socket) => socket.emit('data', 'reply');

describe('a client of the adb server', () => {
  it('acknowledges once each time that it receives something and has nothing to say', async () => {
    const twice = (socket) => [receive(socket), receive(socket)];
    assert.deepEqual(await writtenAfter(twice, () => undefined, receive), ['filler', 'filler']);
  });

  it('adds nothing before its greeting, between calls in a row, or once it has closed', async () => {
    const callAgain = (socket) => [receive(socket), socket.write('request')];
    const close = (socket) => [receive(socket), (socket.writable = false)];
    assert.deepEqual(await writtenAfter(() => undefined, callAgain, close), ['request']);
  });
});
