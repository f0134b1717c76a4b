import { once } from 'node:events';
import { request } from 'node:http';
import { basename } from 'node:path';
import { expect } from 'chai';
import WebSocket from 'ws';
import { startServer } from '../../../app/server/server.js';
import { decodeFrame, encodeFrame } from '../../../renderer/host/frames.js';
import { scratchFolder } from '../../support/cli.js';
import { optionsFor, SCENARIO } from '../host/rig.js';

describe("the local server's guards", () => {
  const options = optionsFor({ 'private.txt': 'mine' });
  const ui = scratchFolder({ 'index.html': '<html><head></head></html>', 'main.js': '// page' });
  let server, port, origin, token;
  before(async () => {
    server = await startServer(options, 0, ui);
    ({ port, origin } = new URL(server.url));
    token = new URL(server.url).searchParams.get('token');
  });
  after(() => server.close());

  async function get(path, headers = {}, method = 'GET') {
    const [response] = await once(
      request({ host: '127.0.0.1', port, path, headers, method }).end(),
      'response',
    );
    return {
      status: response.statusCode,
      headers: response.headers,
      body: (await response.toArray()).join(''),
    };
  }
  const statusOf = async (...args) => (await get(...args)).status;
  const connect = (path, headers) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers });
      socket.on('open', () => resolve(socket)).on('error', (error) => resolve(error.message));
    });

  it('listens on loopback, with a new long token each time', async () => {
    const other = await startServer(options, 0, ui);
    await other.close();
    expect(server.url).to.match(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    expect(other.url).not.to.contain(token);
  });

  it('serves the page and its files only with the token', async () => {
    expect((await get(`/?token=${token}`)).body).to.contain(`<base href="/${token}/">`);
    expect((await get(`/${token}/main.js`)).body).to.equal('// page');
    for (const path of [
      '/',
      '/?token=',
      `/?token=${'0'.repeat(48)}`,
      `/?token=${token}0`,
      '/index.html',
      '/main.js',
      '//main.js',
      '/%',
    ]) {
      const { status, body } = await get(path);
      expect([status, body.includes(token)], path).to.deep.equal([403, false]);
    }
  });

  it('refuses another Host or Origin, even with the token', async () => {
    expect(await statusOf(`/?token=${token}`, { Host: `localhost:${port}` })).to.equal(200);
    for (const headers of [
      { Host: `other.example:${port}` },
      { Host: '127.0.0.1' },
      { Origin: 'http://other.example' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
    ]) {
      expect(await statusOf(`/?token=${token}`, headers), JSON.stringify(headers)).to.equal(403);
    }
  });

  it("serves nothing outside the page's folder, and only to GET", async () => {
    const beside = `${basename(options.folder)}/private.txt`;
    for (const name of [
      `../${beside}`,
      `..%2f${beside}`,
      `..\\${beside}`,
      `${options.folder}/private.txt`,
      'private.txt',
      '',
    ]) {
      expect(await statusOf(`/${token}/${name}`), name).to.equal(404);
    }
    expect(await statusOf(`/${token}/main.js`, {}, 'POST')).to.equal(405);
  });

  it('opens the socket only with the token, its own Host and its own Origin', async () => {
    const path = `/${token}/host`;
    for (const attempt of [
      ['/host', { Origin: origin }],
      [path, {}],
      [path, { Origin: 'http://other.example' }],
      [path, { Origin: `http://other.example:${port}`, Host: `other.example:${port}` }],
    ]) {
      expect(await connect(...attempt)).to.match(/403/);
    }
    const socket = await connect(path, { Origin: origin });
    socket.send(encodeFrame({ id: 1, name: 'start', args: [] }));
    expect(decodeFrame((await once(socket, 'message'))[0]).answer.value.scenario.text).to.equal(SCENARIO);
  });

  it('drops a socket that sends junk, and goes on serving', async () => {
    for (const junk of [
      'text',
      Uint8Array.of(255, 255, 255, 255),
      encodeFrame(null),
      encodeFrame({ args: { $bytes: 99 } }),
    ]) {
      const socket = await connect(`/${token}/host`, { Origin: origin });
      socket.send(junk);
      expect((await once(socket, 'close'))[0]).to.equal(1007);
    }
    expect(await statusOf(`/?token=${token}`)).to.equal(200);
  });

  it('says so when the port is taken', async () => {
    expect((await startServer(options, Number(port), ui).catch((error) => error)).message).to.match(
      /another program has it/,
    );
  });
});
