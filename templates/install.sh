set -eu
PATH=$PATH:/usr/sbin:/sbin
units=/etc/systemd/system

fail() { printf '%s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }
setting() { sed -n "s/^$1=//p" "$2"; }
name_in() { printf '%s' "${1#*://}" | cut -d/ -f1; }
reload_nginx() { ! systemctl -q is-active nginx || systemctl reload nginx; }

# Everything that is installed under a service's name.
files_of() {
  for file in "$units/$1.service" "$units/$1.backup.service" "$units/$1.backup.timer" "$sites/$1.conf" \
    "/etc/nginx/$1.htpasswd" "/etc/nginx/$1.crt" "/etc/nginx/$1.key"; do
    if [ -e "$file" ] || [ -L "$file" ]; then echo "$file"; fi
  done
}

take_out() {
  for unit in "$1.backup.timer" "$1.service"; do systemctl -q disable --now "$unit" 2>/dev/null || true; done
  rm -f $(files_of "$1")
}

# Prints the status of api/health at an address, or 0.
status_at() {
  "$node" -e 'const [url, host] = process.argv.slice(1)
    const done = (status) => console.log(status) || process.exit()
    require(url.split(":")[0]).get(`${url}/api/health`, { headers: { host }, rejectUnauthorized: false, timeout: 3000 },
      (answer) => done(String(answer.statusCode))).on("error", () => done("0")).on("timeout", () => done("0"))' "$1" "$2"
}

wait_for() {
  for _ in $(seq 40); do
    if status_at "$1" "$2" | grep -Eq "$3"; then return; fi
    sleep 0.5
  done
  journalctl -u "$service" -n 8 --no-pager -o cat >&2
  fail "The tool does not answer at $1."
}

[ "$(id -u)" = 0 ] || fail "Run it as root: sudo sh $0"
case "$*" in '' | --remove) ;; *) fail "It takes --remove, or nothing." ;; esac

# The services that served these tools before, also from a place that they have left. No other may be in the way.
former=
for unit in "$units"/synctool-*.service; do
  case $unit in *.backup.service | *'*'*) continue ;; esac
  name=$(basename "$unit" .service)
  place=$(setting WorkingDirectory "$unit" | sed 's/%%/%/g')
  address=$(setting ExecStart "$unit" | tr -d '"' | sed -n 's/.* --url \([^ ]*\).*/\1/p')
  clash=
  if [ "$name" = "$service" ]; then clash="the name $service. Rename one of the two folders"; fi
  if [ "${address%/}" = "${url%/}" ]; then clash="$url. Choose another --domain"; fi
  # A folder that is missing may be on a disk that is not mounted, so a port alone does not make its unit ours.
  if printf '%s\n' "$places" | grep -Fxq -- "$place" || { [ -n "$clash" ] && [ ! -e "$place" ]; }; then
    former="$former $name"
    [ $# = 1 ] || [ "$(name_in "$address")" = "$(name_in "$url")" ] || ending="${ending:-} $address"
  elif [ $# = 0 ]; then
    if setting ExecStart "$unit" | grep -Fq -- "--port $port "; then clash="port $port. Choose another --port"; fi
    [ -z "$clash" ] || fail "$name, which serves $place, has $clash, and run deploy-config again."
  fi
done

if [ $# = 1 ]; then
  for name in $former; do
    [ ! -e "$units/$name.backup.timer" ] || forget_backups
    take_out "$name"
    echo "Removed $name."
  done
  systemctl daemon-reload
  reload_nginx
  echo "The tools, their data and their backups stay where they are."
  exit
fi

for program in $needs; do has "$program" || fail "$program is missing. On Debian: sudo apt install $packages"; done

if [ -n "${ending:-}" ]; then
  echo "This ends${ending}. A device can send the edits that it holds for an address only to that address."
  echo "Open it on each device first, or run deploy-config with that --domain again later."
  if [ -t 0 ]; then printf 'Go on? [y/N] ' && read -r reply && [ "$reply" = y ] || fail "Nothing was changed."; fi
fi

# From here on, a step that fails puts back what was there.
saved=$(mktemp -d)
running=
for name in $former; do
  cp -a $(files_of "$name") "$saved/" && files_of "$name" >>"$saved/list"
  for unit in "$name.service" "$name.backup.timer"; do
    if systemctl -q is-enabled "$unit" 2>/dev/null; then running="$running $unit"; fi
  done
done
put_back() {
  set +e
  take_out "$service"
  for file in $(cat "$saved/list" 2>/dev/null); do cp -a "$saved/$(basename "$file")" "$file"; done
  [ ! -e "$saved/owners" ] || sh "$saved/owners"
  systemctl daemon-reload
  [ -z "$running" ] || systemctl -q enable --now $running
  reload_nginx
  rm -rf "$saved"
  fail "Nothing was installed. What was there before is back."
}
trap put_back EXIT
trap 'exit 1' INT TERM HUP

for name in $former; do take_out "$name"; done
[ "$(status_at "http://127.0.0.1:$port" localhost)" = 0 ] ||
  fail "Port $port is taken. Stop what uses it, such as \"synctool serve\", or choose another --port."
id "$account" >/dev/null 2>&1 || useradd --system --user-group --shell /usr/sbin/nologin "$account"
own() {
  [ -d "$1" ] || install -d -m 700 -o "$account" "$1"
  [ "$(stat -c %U "$1")" = "$account" ] || stat -c 'chown -R %u:%g %N' "$1" >>"$saved/owners"
  find "$1" ! -user "$account" -exec chown -h "$account:" {} +
}
prepare

if [ -n "$site" ]; then
  if [ "$auth" = basic ]; then
    set -- "$saved"/*.htpasswd
    # Of several former sites' passwords, none is more right than another.
    if [ -e "$1" ] && [ $# = 1 ]; then cp -a "$1" "/etc/nginx/$service.htpasswd"; else
      htpasswd -cB "/etc/nginx/$service.htpasswd" "$account"
    fi
  fi
  install -D -m 644 "$site" "$sites/$service.conf"
  # What certbot added to the former site for this name takes the place of port 80, which then redirects.
  certified=
  if [ "$front" = certbot ]; then
    for file in $(grep -Fls "server_name $host;" "$saved"/*.conf); do
      certified=$(grep -Eo '(listen|ssl_[a-z_]+|include|add_header) .*; # managed by Certbot' "$file" | sed 's/^/    /')
      [ -z "$certified" ] || break
    done
  fi
  if [ -n "$certified" ]; then
    plain=$(grep '^ *listen ' "$site")
    certified=$certified awk '/^ *listen / { if (!done++) print ENVIRON["certified"]; next } 1' "$site" >"$sites/$service.conf"
    printf '\nserver {\n%s\n    server_name %s;\n    return 301 https://$host$request_uri; # managed by Certbot\n}\n' \
      "$plain" "$host" >>"$sites/$service.conf"
  fi
  nginx -t -q
elif grep -Fqs "proxy_pass http://127.0.0.1:$port;" "$saved/$service.conf"; then
  # Devices may hold unsent edits under the plain address, and move over from there.
  cp -a "$saved/$service.conf" "$sites/"
else
  reload_nginx
fi

install -m 644 "$unit_file" "$units/$service.service"
if [ -n "$backup" ]; then
  [ -d "$backup" ] || { mkdir -m 700 "$backup" && chown "$account:" "$backup"; }
  for kind in service timer; do install -m 644 "${unit_file%.service}.backup.$kind" "$units/$service.backup.$kind"; done
fi
systemctl daemon-reload
systemctl -q enable --now "$service"
wait_for "http://127.0.0.1:$port" localhost '^200$'
if [ -n "$site" ]; then
  systemctl reload-or-restart nginx
  wait_for "$front_address" "$host" '^(200|301|401)$'
fi
if [ -n "$backup" ]; then
  # The first one now, so that a folder which cannot be written is found out today.
  cmp -s "$units/$service.backup.service" "$saved/$service.backup.service" || systemctl start "$service.backup.service" ||
    fail "The first backup failed: $(journalctl -u "$service.backup.service" -n 5 --no-pager -o cat)"
  systemctl -q enable --now "$service.backup.timer"
elif grep -qs '\.timer$' "$saved/list"; then
  forget_backups
  echo "There is no nightly backup any more. To keep it, give deploy-config --backup again."
fi
if [ "$front" = certbot ] && [ -z "$certified" ]; then
  if has certbot; then certbot --nginx --redirect -d "$host"; else
    echo "There is no HTTPS yet. Install certbot (on Debian: python3-certbot-nginx), and run this again."
  fi
fi

trap - EXIT
rm -rf "$saved"
for name in $former; do [ "$name" = "$service" ] || echo "It takes the place of $name."; done
echo "$service is running, and answers. Open $url"
if [ "$auth" = pair ]; then echo && pair; fi
