/** A request that is refused. `errors` has a message for each field that is wrong. */
export class Problem extends Error {
  constructor(status, title, { errors, headers } = {}) {
    super(title);
    this.reply = {
      status,
      headers: { 'Content-Type': 'application/problem+json', ...headers },
      body: { title, errors },
    };
  }
}
