/** Redmine, a Rails application, under Puma's threads, behind HAProxy, with PostgreSQL. */
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { LOOPBACK, findFreePorts, run } from '../../services/processes';
import { STACK_CORE, type Ports, type Servers, type Stack } from './stack';

const ISSUES = 100;
const POSTGRES = '/usr/lib/postgresql/15/bin';
const AS_POSTGRES = ['--reuid=postgres', '--regid=postgres', '--clear-groups'];

const CONTENT = `require './config/environment'
ActiveRecord::Base.connection.migration_context.migrate
ActiveRecord::Base.descendants.each(&:reset_column_information)
Redmine::DefaultData::Loader.load('en')
Setting.notified_events = []
author = User.find_by!(login: 'admin')
project = Project.create!(name: 'Works', identifier: 'works', is_public: true)
${ISSUES}.times do |number|
  issue = Issue.create!(project: project, tracker: Tracker.first, author: author, subject: "Fault #{number}",
    description: "A *sentence* on topic#{number}. " * 20)
  2.times { |note| Journal.create!(journalized: issue, user: author, notes: "Remark #{note}") }
end
`;

const startDatabase = (servers: Servers): Promise<void> =>
  servers.start('postgres', STACK_CORE, 'ready to accept connections', [
    'setpriv',
    ...AS_POSTGRES,
    `${POSTGRES}/postgres`,
    `-D${servers.path('postgres', 'data')}`,
    '--listen_addresses=',
    `--unix_socket_directories=${servers.path('postgres')}`,
  ]);

const inSite = (servers: Servers): string[] => [`--chdir=${servers.path('site')}`, 'RAILS_ENV=production'];

async function prepare(servers: Servers): Promise<void> {
  run('install', ['--directory', '--owner=postgres', servers.path('postgres')]);
  run('setpriv', [...AS_POSTGRES, `${POSTGRES}/initdb`, '--encoding=UTF8', servers.path('postgres', 'data')]);
  await startDatabase(servers);

  run('cp', ['--recursive', '/usr/share/redmine', servers.path('site')]);
  // These are links to the machine's own instance, which is left alone.
  for (const link of ['instances', 'Gemfile.lock', 'config/database.yml']) rmSync(servers.path('site', link));
  const database = {
    adapter: 'postgresql',
    host: servers.path('postgres'),
    database: 'postgres',
    username: 'postgres',
  };
  servers.write('site/instances/default/config/database.yml', JSON.stringify({ production: database }));
  servers.write('site/instances/default/config/secret_key.txt', randomUUID());
  servers.write('site/instances/default/log/production.log', '');
  servers.write('site/Gemfile.local', "gem 'puma'");
  run('env', [...inSite(servers), 'bundle', 'install', '--local']);
  run('env', [...inSite(servers), 'ruby', servers.write('content.rb', CONTENT)]);
}

async function start(servers: Servers): Promise<Ports> {
  const [site = 0, metrics = 0, application = 0] = await findFreePorts(0, 0, 0);
  await startDatabase(servers);

  await servers.start('puma', STACK_CORE, 'Use Ctrl-C to stop', [
    'env',
    ...inSite(servers),
    'puma',
    '--environment=production',
    '--threads=5:5',
    `--tag=${servers.path('puma')}`,
    `--bind=tcp://${LOOPBACK}:${application}`,
  ]);

  const proxy = servers.write(
    'haproxy/haproxy.cfg',
    `global
      maxconn 200
    defaults
      mode http
      timeout connect 5s
      timeout client 30s
      timeout server 30s
    frontend site
      bind ${LOOPBACK}:${site}
      default_backend redmine
    backend redmine
      server puma ${LOOPBACK}:${application} maxconn 5
    frontend metrics
      bind ${LOOPBACK}:${metrics}
      http-request use-service prometheus-exporter\n`,
  );
  await servers.start('haproxy', STACK_CORE, 'Loading success', ['haproxy', '-W', '-f', proxy]);
  return { site, metrics };
}

/** Two issues to each list, overview and list through the API. */
function pathOf(request: number): string {
  if (request % 5 === 0) return '/projects/works/issues';
  if (request % 5 === 2) return '/projects/works';
  if (request % 5 === 4) return '/issues.json';
  return `/issues/${1 + ((37 * request) % ISSUES)}`;
}

export const redmine: Stack = {
  name: 'redmine',
  lightRate: 3.5,
  processes: ['haproxy', 'puma', 'postgres'],
  pathOf,
  prepare,
  start,
};
