import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { readJson } from '../published.mjs';
import { scratchFolder } from '../scratch-folder.mjs';

/** Pinned, because the newest CLI can be out before the builder that its `ng new` asks for. */
const CLI_FOR = { 20: '20.3.43', 21: '21.2.32', 22: '22.3.1' };

/** The CLI of Angular 22 needs a newer Node than this project does. */
const NODE_FOR = { 22: '24.15.0' };

export const NG = 'node_modules/@angular/cli/bin/ng.js';

// What `npm run` exports would lead npm and the PATH back to this checkout.
const outsideEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_config_(local_prefix|allow_scripts)|NODE_TEST_CONTEXT)$/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes(join('node_modules', '.bin')))
    .join(delimiter),
  NG_CLI_ANALYTICS: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** An application made by `ng new`, outside the checkout. */
export class Workspace {
  folder = join(scratchFolder('consumer'), 'app');
  env = { ...outsideEnv };

  static async create(major, ...flags) {
    const workspace = new Workspace();
    mkdirSync(workspace.folder);
    if (NODE_FOR[major]) await workspace.#useNode(NODE_FOR[major]);

    workspace.write('package.json', '{}');
    await workspace.run('npm', 'install', '--no-package-lock', `@angular/cli@${CLI_FOR[major]}`);
    rmSync(join(workspace.folder, 'package.json'));
    const inPlace = ['--directory=.', '--skip-git', '--skip-install', '--defaults'];
    await workspace.ng('new', 'app', ...inPlace, ...flags);
    await workspace.run('npm', 'install');

    workspace.edit('tsconfig.json', /"skipLibCheck": true/, '"skipLibCheck": false');
    return workspace;
  }

  async #useNode(version) {
    const prefix = join(this.folder, '../node');
    mkdirSync(prefix);
    writeFileSync(join(prefix, 'package.json'), JSON.stringify({ allowScripts: { node: true } }));
    await this.run('npm', 'install', '--prefix', prefix, `node@${version}`);
    this.env.PATH = join(prefix, 'node_modules/.bin') + delimiter + this.env.PATH;
  }

  /** Resolves with all that the command printed, and rejects with it if the command fails. */
  run(command, ...args) {
    const options = { cwd: this.folder, env: this.env, timeout: 900_000, maxBuffer: 2 ** 26 };
    return new Promise((resolve, reject) =>
      execFile(command, args, options, (error, stdout, stderr) => {
        const output = stripVTControlCharacters(stdout + stderr);
        if (error) reject(new Error(`${command} ${args.join(' ')} failed:\n${output || error}`));
        else resolve(output);
      }),
    );
  }

  /** Starts a Node program that serves, and resolves when it has printed its address. */
  serve(...args) {
    const child = spawn('node', args, { cwd: this.folder, env: this.env });
    const exited = once(child, 'exit');
    const stop = () => (child.kill(), exited);
    let output = '';
    return new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          output += stripVTControlCharacters(String(chunk));
          const [url] = /http:\/\/(127\.0\.0\.1|localhost):\d+(?=\/)/.exec(output) ?? [];
          if (url) resolve({ url, stop });
          else if (output.includes('generation failed')) stop();
        });
      }
      exited.then(() => reject(new Error(`${args.join(' ')} ended:\n${output}`)), reject);
    });
  }

  ng(...args) {
    return this.run('node', NG, ...args);
  }

  /** Returns the folder to serve. */
  async build(configuration = 'production') {
    await this.ng('build', `--configuration=${configuration}`);
    return join(this.folder, 'dist/app/browser');
  }

  installedMajor(name) {
    return parseInt(readJson(this.folder, 'node_modules', name, 'package.json').version);
  }

  read(path) {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  write(path, text) {
    writeFileSync(join(this.folder, path), text);
  }

  edit(path, pattern, replacement) {
    const text = this.read(path);
    if (!pattern.test(text)) throw new Error(`${path} has no ${pattern}:\n${text}`);
    this.write(path, text.replace(pattern, replacement));
  }

  /** Copies a file or a folder that lies beside this one. */
  copy(fixture, path) {
    cpSync(new URL(fixture, import.meta.url), join(this.folder, path), { recursive: true });
  }
}
