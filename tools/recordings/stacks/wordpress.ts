/** WordPress under PHP-FPM, behind nginx, with MariaDB and no page cache. */
import { LOOPBACK, findFreePorts, run } from '../../services/processes';
import { OBSERVER_CORE, STACK_CORE, type Ports, type Servers, type Stack } from './stack';

const POSTS = 200;

const CONTENT = `<?php
define('WP_INSTALLING', true);
$_SERVER['HTTP_HOST'] = '${LOOPBACK}';
function wp_new_blog_notification() {}
require __DIR__ . '/site/wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';
add_filter('pre_http_request', fn() => new WP_Error('offline'));
wp_install('Notes', 'admin', 'admin@example.invalid', false);
for ($post = 0; $post < ${POSTS}; $post++) {
  $paragraph = '<!-- wp:paragraph --><p>' . str_repeat("A sentence on topic$post. ", 20) . '</p><!-- /wp:paragraph -->';
  $id = wp_insert_post(['import_id' => 100 + $post, 'post_title' => "Note $post", 'post_status' => 'publish',
    'post_author' => 1, 'post_content' => str_repeat($paragraph, 6)]);
  for ($comment = 0; $comment < 3; $comment++)
    wp_insert_comment(['comment_post_ID' => $id, 'comment_author' => 'Reader', 'comment_content' => "Remark $comment"]);
}
`;

const startDatabase = (servers: Servers): Promise<void> =>
  servers.start('mariadb', STACK_CORE, 'ready for connections', [
    'mariadbd',
    '--no-defaults',
    '--user=mysql',
    '--skip-networking',
    `--datadir=${servers.path('mariadb', 'data')}`,
    `--socket=${servers.path('mariadb', 'socket')}`,
  ]);

async function prepare(servers: Servers): Promise<void> {
  const socket = servers.path('mariadb', 'socket');
  run('install', ['--directory', '--owner=mysql', servers.path('mariadb')]);
  run('mariadb-install-db', ['--no-defaults', '--user=mysql', `--datadir=${servers.path('mariadb', 'data')}`]);
  await startDatabase(servers);
  const grant =
    'create database wordpress; create user wordpress@localhost; grant all on wordpress.* to wordpress@localhost';
  run('mariadb', ['--no-defaults', `--socket=${socket}`, `--execute=${grant}`]);

  run('cp', ['--recursive', '--dereference', '/usr/share/wordpress', servers.path('site')]);
  servers.write(
    'site/wp-config.php',
    `<?php
    define('DB_HOST', 'localhost:${socket}');
    define('DB_NAME', 'wordpress');
    define('DB_USER', 'wordpress');
    define('DB_PASSWORD', '');
    define('WP_HOME', 'http://' . $_SERVER['HTTP_HOST']);
    define('WP_SITEURL', WP_HOME);
    define('WP_HTTP_BLOCK_EXTERNAL', true);
    define('DISABLE_WP_CRON', true);
    $table_prefix = 'wp_';
    require_once ABSPATH . 'wp-settings.php';`,
  );
  run('php', [servers.write('content.php', CONTENT)]);
}

async function start(servers: Servers): Promise<Ports> {
  const [site = 0, metrics = 0] = await findFreePorts(0, 0);
  const socket = servers.path('php-fpm', 'socket');
  await startDatabase(servers);

  const pool = servers.write(
    'php-fpm/php-fpm.conf',
    `[global]
error_log = ${servers.path('php-fpm', 'log')}
[www]
user = www-data
listen = ${socket}
listen.owner = www-data
pm = static
pm.max_children = 5`,
  );
  await servers.start('php-fpm', STACK_CORE, 'ready to handle', ['php-fpm8.2', '--nodaemonize', '--fpm-config', pool]);

  const proxy = servers.write(
    'nginx/nginx.conf',
    `daemon off;
    user www-data;
    pid ${servers.path('nginx', 'pid')};
    error_log stderr notice;
    events {}
    http {
      access_log ${servers.path('nginx', 'access.log')};
      server {
        listen ${LOOPBACK}:${site};
        location = /stub_status { stub_status; }
        location / {
          include /etc/nginx/fastcgi_params;
          fastcgi_param HTTP_HOST ${LOOPBACK}:${site};
          fastcgi_param SCRIPT_FILENAME ${servers.path('site', 'index.php')};
          fastcgi_pass unix:${socket};
        }
      }
    }`,
  );
  await servers.start('nginx', STACK_CORE, 'start worker process', ['nginx', '-c', proxy]);

  await servers.start('exporter', OBSERVER_CORE, 'successfully started', [
    'prometheus-nginx-exporter',
    `-nginx.scrape-uri=http://${LOOPBACK}:${site}/stub_status`,
    // Unused without TLS, but it puts the folder on the command line.
    `-web.ssl-server-key=${servers.path('exporter')}`,
    `-web.listen-address=${LOOPBACK}:${metrics}`,
  ]);
  return { site, metrics };
}

/** Three posts to each front page and each search. */
function pathOf(request: number): string {
  const post = (37 * request) % POSTS;
  if (request % 5 === 0) return '/';
  if (request % 5 === 2) return `/?s=topic${post}`;
  return `/?p=${100 + post}`;
}

export const wordpress: Stack = {
  name: 'wordpress',
  lightRate: 6,
  processes: ['nginx', 'php-fpm', 'mariadb'],
  pathOf,
  prepare,
  start,
};
