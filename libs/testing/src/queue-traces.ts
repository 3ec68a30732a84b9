/** Traces of one queue, as a load tester or an access log sees it. They owe nothing to the simulator or the solver. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

export function randomFrom(seed) {
  const generator = mersenne(seed + 7919);
  const uniform = () => uniformFloat64(generator);
  return { uniform, around: (mean) => -mean * Math.log(1 - uniform()) };
}

function serversInTurn(count, serviceAt) {
  const freeAt = new Array(count).fill(0);
  return (asked) => {
    const server = freeAt.indexOf(Math.min(...freeAt));
    const start = Math.max(asked, freeAt[server]);
    freeAt[server] = start + serviceAt(start);
    return { arrive: asked, start, end: freeAt[server] };
  };
}

/** `users` is a number, or a function of time. `serviceAt` is given the time, and the requests then waiting. */
export function closedRequests({ users, think, serviceAt, seconds, servers = 1 }, { around }) {
  const usersAt = typeof users === 'function' ? users : () => users;
  const due = [];
  const requests = [];
  let waiting = 0;
  const serve = serversInTurn(servers, (time) => serviceAt(time, waiting));
  for (let now = 0; now < seconds;) {
    while (due.length < usersAt(now)) due.push(now + around(think));
    now = Math.min(...due);
    const user = due.indexOf(now);
    waiting = requests.slice(-due.length).filter(({ end }) => end > now).length;
    const request = { job: `u${user}`, ...serve(now) };
    if (now < seconds) requests.push(request);
    due[user] = request.end + around(think);
  }
  return requests;
}

export function openRequests({ rateAt, mostRate, serviceAt, seconds, servers = 1 }, { uniform, around }) {
  const serve = serversInTurn(servers, serviceAt);
  const requests = [];
  for (let now = around(1 / mostRate); now < seconds; now += around(1 / mostRate)) {
    if (uniform() * mostRate <= rateAt(now)) requests.push({ job: `r${requests.length}`, ...serve(now) });
  }
  return requests;
}

/** Each request as a whole stay at `server`, and an interaction. */
export function seenFromOutside(requests, system = 'default') {
  return requests
    .toSorted((left, right) => left.end - right.end)
    .flatMap(({ job, arrive, end, failed }) => [
      { system, job, station: 'server', kind: 'service', arrive, end },
      { system, job, station: 'terminal', kind: 'terminal', arrive, end, ...(failed && { failed }) },
    ]);
}
