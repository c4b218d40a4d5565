"""Each server as a process of our own, with a free port and a folder that is thrown away."""

import contextlib
import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import boto3
import psutil
import psycopg
import yaml

ROOT = Path(__file__).resolve().parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]
LOOPBACK = "127.0.0.1"


def free_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


def wait_for(is_ready, what, seconds=120):
    """The first true answer. An error counts as not yet."""
    deadline, last = time.monotonic() + seconds, None
    while time.monotonic() < deadline:
        try:
            if answer := is_ready():
                return answer
        except Exception as error:
            last = error
        time.sleep(0.05)
    raise TimeoutError(f"Waited {seconds} s for {what}") from last


class Process:
    def __init__(self, command, log, port=None, **options):
        self.command, self.log, self.port, self.options = (
            list(map(str, command)),
            log,
            port,
            options,
        )
        self.process = None

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, stdout=log, stderr=log, start_new_session=True, **self.options
            )
        return self

    def is_ready(self):
        if self.port:
            socket.create_connection((LOOPBACK, self.port), 1).close()
        return True

    def wait(self):
        wait_for(lambda: self.process.poll() is not None or self.is_ready(), self.command)
        assert self.process.poll() is None, self.log.read_text()[-3000:]
        return self

    def family(self):
        parent = psutil.Process(self.process.pid)
        return [parent, *parent.children(recursive=True)]

    def kill(self):
        """With no warning, as a power cut does, and its children too."""
        if self.process and self.process.poll() is None:
            family = self.family()
            for each in family:
                with contextlib.suppress(psutil.NoSuchProcess):
                    each.kill()
            self.process.wait()

    def __enter__(self):
        try:
            return self.start().wait()
        except BaseException:
            self.kill()
            raise

    def __exit__(self, *_error):
        self.kill()


def _postgres_program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return debian[-1] if debian else name


class Postgres(Process):
    def __init__(self, folder, *settings):
        """It refuses to run as root, so root runs it as the user `postgres`."""
        port, self.password, home = free_port(), secrets.token_hex(16), folder / "postgres"
        home.mkdir()
        (home / "password").write_text(self.password)
        options = {"cwd": home}
        if os.geteuid() == 0:
            folder.chmod(0o711)
            shutil.chown(home, "postgres")
            options["user"] = "postgres"
        initdb = [_postgres_program("initdb"), "data", "--username=slopekeeper", "--no-sync"]
        initdb += ["--pwfile=password", "--auth=scram-sha-256", "--locale=C.UTF-8"]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        command = [_postgres_program("postgres"), "-D", "data", "-h", LOOPBACK, "-p", port]
        command += [f"--{each}" for each in ("unix_socket_directories=", *settings)]
        super().__init__(command, folder / "postgres.log", port, **options)

    def url(self, database="postgres"):
        return f"postgres://slopekeeper:{self.password}@{LOOPBACK}:{self.port}/{database}"

    def is_ready(self):
        with psycopg.connect(self.url(), connect_timeout=2):
            return True

    def new_database(self, name=None):
        name = name or f"install_{secrets.token_hex(4)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def kill(self):
        """Its own way to stop at once, with no checkpoint. It then frees its shared memory."""
        if self.process and self.process.poll() is None:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()


class Redis(Process):
    def __init__(self, folder):
        port = free_port()
        command = [*COMPOSE["redis"]["command"], "--bind", LOOPBACK, "--port", port]
        super().__init__(command, folder / "redis.log", port, cwd=folder)
        self.url = f"redis://{LOOPBACK}:{port}/0"


class Proxy(Process):
    """The shipped Caddyfile, kept to loopback. For `localhost` Caddy signs its own certificate."""

    def __init__(self, folder, port, web_ports):
        self.http_port = free_port()
        shipped = (ROOT / "docker/Caddyfile").read_text()
        file = folder / "Caddyfile"
        file.write_text(shipped.replace("{\n", f"{{\n\tdefault_bind {LOOPBACK}\n", 1))
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "XDG_DATA_HOME": str(folder),
            "HTTP_PORT": str(self.http_port),
            "HTTPS_PORT": str(port),
            "SLOPEKEEPER_DOMAIN": "localhost",
            "WEB_PROCESSES": " ".join(f"{LOOPBACK}:{each}" for each in web_ports),
        }
        command = ["caddy", "run", "--config", file, "--adapter", "caddyfile"]
        super().__init__(command, folder / "proxy.log", port, env=environment, cwd=folder)
        self.authority = folder / "caddy/pki/authorities/local/root.crt"


class ObjectStore(Process):
    """SeaweedFS, which speaks S3."""

    def __init__(self, folder):
        port, home = free_port(), folder / "s3"
        home.mkdir()
        self.keys = {"accessKey": secrets.token_hex(8), "secretKey": secrets.token_hex(16)}
        user = {"name": "test", "credentials": [self.keys], "actions": ["Admin", "Read", "Write"]}
        (home / "users.json").write_text(json.dumps({"identities": [user]}))
        command = ["weed", "server", f"-dir={home}", f"-ip={LOOPBACK}", f"-ip.bind={LOOPBACK}"]
        command += ["-s3", f"-s3.port={port}", "-s3.config=users.json", "-s3.port.iceberg=0"]
        command += [f"-s3.port.grpc={free_port()}", "-master.telemetry=false"]
        command += ["-master.volumeSizeLimitMB=64", "-volume.max=100", "-volume.minFreeSpace=0"]
        for part in ("master", "volume", "filer"):
            command += [f"-{part}.port={free_port()}", f"-{part}.port.grpc={free_port()}"]
        super().__init__(command, folder / "s3.log", port, cwd=home)
        self.url = f"http://{LOOPBACK}:{port}"
        self.client = boto3.client(
            "s3",
            endpoint_url=self.url,
            region_name="us-east-1",
            aws_access_key_id=self.keys["accessKey"],
            aws_secret_access_key=self.keys["secretKey"],
        )

    def is_ready(self):
        return super().is_ready() and self.client.list_buckets()

    def new_bucket(self):
        """The environment that keeps an install's files in it."""
        name = f"photos-{secrets.token_hex(4)}"
        self.client.create_bucket(Bucket=name)
        return {
            "SLOPEKEEPER_S3_BUCKET": name,
            "SLOPEKEEPER_S3_URL": self.url,
            "SLOPEKEEPER_S3_ACCESS_KEY": self.keys["accessKey"],
            "SLOPEKEEPER_S3_SECRET_KEY": self.keys["secretKey"],
        }
