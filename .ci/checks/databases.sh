#!/usr/bin/env bash
# Tables go into a real SQLite, PostgreSQL and MySQL unchanged. The servers listen only on sockets in a temporary folder.
source .ci/lib.sh
apt_install sqlite3 postgresql
conda_install mysql mysql-server mysql-client
PATH="$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1):$PATH"

root=$PWD
work=$(mktemp -d)
chmod 755 "$work"
command_in "$work/bin"
cd "$work"
mkdir -m 700 postgres mysql files

# PostgreSQL refuses to run as root.
as_owner=()
if [ "$(id -u)" = 0 ]; then
  chown postgres postgres
  as_owner=(runuser -u postgres --)
fi
stop() {
  "${as_owner[@]}" pg_ctl -s -D "$work/postgres/data" -m immediate stop || true
  if [ -n "${mysqld:-}" ]; then kill -KILL "$mysqld" && wait "$mysqld" 2>/dev/null || true; fi
  cd / && rm -rf "$work"
}
trap stop EXIT

unset "${!PG@}" "${!MYSQL_@}"
export PGHOST=$work/postgres PGUSER=csvjet PGDATABASE=postgres PGCLIENTENCODING=UTF8
"${as_owner[@]}" initdb -D postgres/data -U csvjet -A trust -E UTF8 --no-locale --no-sync >/dev/null
"${as_owner[@]}" pg_ctl -s -D postgres/data -l postgres/log -w -o "-c listen_addresses= -c fsync=off -k $PGHOST" start

# Its defaults are those under which a careless script goes wrong.
server=(mysqld --no-defaults --user="$(id -un)" --datadir="$work/mysql/data" --log-error="$work/mysql/log")
"${server[@]}" --initialize-insecure
"${server[@]}" --skip-networking --mysqlx=OFF --socket="$work/mysql/socket" --skip-log-bin --secure-file-priv="$work/files" \
  --character-set-server=latin1 --default-storage-engine=MyISAM --sql-mode=NO_BACKSLASH_ESCAPES,ANSI_QUOTES &
mysqld=$!
client=("$(command -v mysql)" --no-defaults --protocol=socket --socket="$work/mysql/socket" --user=root)
for _ in $(seq 300); do "${client[@]}" -e 'create database if not exists app' 2>/dev/null && break || sleep 0.2; done

printf '#!/bin/bash\nexec %s --database=app "$@"\n' "${client[*]@Q}" >bin/mysql
chmod +x bin/mysql
hash -r
mysql -e 'do 1' || { cat mysql/log; exit 1; }

node "$root/.ci/checks/databases/scripts.js"
source "$root/.ci/checks/databases/dumps.sh"

cp -r "$root/examples" .
source <(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/databases.md") >printed
[ "$(grep -cx 760 printed)" = 3 ] || { cat printed; echo "the manual's recipes do not give the highest city"; exit 1; }
echo "the manual's recipes work"
