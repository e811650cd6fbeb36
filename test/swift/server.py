"""OpenStack Swift with its S3 API, in one process on loopback: server.py FOLDER PORT MEMCACHED_PORT ACCESS_KEY SECRET_KEY."""

import logging
import os
import sys

import eventlet

eventlet.monkey_patch()

from eventlet import wsgi
from swift.common import utils

utils.HASH_PATH_SUFFIX = b"bursar"
# Or it would write to the machine's syslog.
utils.ThreadSafeSysLogHandler = lambda **_: logging.NullHandler()

from swift.account.server import AccountController
from swift.common.ring import RingBuilder
from swift.common.wsgi import SwiftHttpProtocol, loadapp
from swift.container.server import ContainerController
from swift.obj.server import ObjectController

folder, port, memcached_port, access_key, secret_key = sys.argv[1:]
os.makedirs(f"{folder}/disk")


def serve(socket, app):
    return eventlet.spawn(wsgi.server, socket, app, log_output=False, protocol=SwiftHttpProtocol, capitalize_response_headers=False)


sockets = {name: eventlet.listen(("127.0.0.1", 0)) for name in ("account", "container", "object")}
for name, socket in sockets.items():
    ring = RingBuilder(4, 1, 1)
    ring.add_dev({"region": 1, "zone": 1, "ip": "127.0.0.1", "port": socket.getsockname()[1], "device": "disk", "weight": 1})
    ring.rebalance()
    ring.get_ring().save(f"{folder}/{name}.ring.gz")
for socket, server in zip(sockets.values(), (AccountController, ContainerController, ObjectController)):
    serve(socket, server({"devices": folder, "mount_check": "false", "swift_dir": folder}))

with open(f"{folder}/proxy.conf", "w") as conf:
    filters = "".join(f"[filter:{name}]\nuse = egg:swift#{name}\n" for name in ("s3api", "slo", "tempauth"))
    conf.write(f"""[DEFAULT]
swift_dir = {folder}
[pipeline:main]
pipeline = cache s3api tempauth slo proxy-server
[app:proxy-server]
use = egg:swift#proxy
account_autocreate = true
[filter:cache]
use = egg:swift#memcache
memcache_servers = 127.0.0.1:{memcached_port}
{filters}user_{access_key.replace(":", "_")} = {secret_key} .admin
""")
proxy = serve(eventlet.listen(("127.0.0.1", int(port))), loadapp(f"{folder}/proxy.conf"))
print("ready", flush=True)
proxy.wait()
