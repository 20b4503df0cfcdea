"""A gRPC channel with the options for production."""

import json
import os
from pathlib import Path

import grpc

File = str | os.PathLike[str]

_OPTIONS = [
    # Spread calls over every address that the name has.
    ("grpc.service_config", json.dumps({"loadBalancingConfig": [{"round_robin": {}}]})),
    # By default 30 s and 2 minutes. A rolling update can replace every replica sooner.
    ("grpc.dns_min_time_between_resolutions_ms", 1000),
    ("grpc.max_reconnect_backoff_ms", 2000),
    # By default 4 MiB. A page may have 256 MiB, and a plan as much.
    ("grpc.max_receive_message_length", 1 << 30),
    # A call whose server has vanished fails, and is made again, where it would wait for ever.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.http2.max_pings_without_data", 0),
]


def connect(
    target: str, tls: bool, ca_file: File | None, cert_file: File | None, key_file: File | None
) -> grpc.Channel:
    files = (ca_file, key_file, cert_file)
    wants_tls = tls or any(file is not None for file in files)
    scheme, _, address = target.partition("://")
    if scheme.lower() == "http" and wants_tls:
        raise ValueError("TLS needs an https:// server")
    if (cert_file is None) != (key_file is None):
        raise ValueError("cert_file and key_file go together")
    if scheme.lower() in ("http", "https"):
        target, wants_tls = address.rstrip("/"), scheme.lower() == "https"
        # gRPC's own default is 443.
        if not wants_tls and not target.rpartition(":")[2].isdigit():
            target += ":80"
    options = list(_OPTIONS)
    if target.startswith(("ipv4:", "ipv6:")):
        # gRPC would send the whole list of addresses as the host, which the server refuses.
        options.append(("grpc.default_authority", target.partition(":")[2].split(",")[0]))
    if not wants_tls:
        return grpc.insecure_channel(target, options)
    ca, key, cert = (None if file is None else Path(file).read_bytes() for file in files)
    return grpc.secure_channel(target, grpc.ssl_channel_credentials(ca, key, cert), options)
