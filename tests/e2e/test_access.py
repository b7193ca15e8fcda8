"""The token, other sites' pages, IPv6 and TLS."""

import base64
import http.client
import socket
import ssl

import pytest

from harness import make_certificate

TOKEN = "s3cret-t0ken"


def basic(password):
    return "Basic " + base64.b64encode(f"anyone:{password}".encode()).decode()


def test_the_token_is_taken_as_bearer_or_as_a_password_and_never_logged(lcdd):
    daemon = lcdd(token=TOKEN)
    for header, status in [(f"Bearer {TOKEN}", 200), (f"bearer {TOKEN}", 200), (basic(TOKEN), 200),
                           (None, 401), ("Bearer ", 401), (f"Bearer {TOKEN[:-1]}", 401),
                           (f"Bearer {TOKEN}{TOKEN}", 401), (basic(""), 401), ("Basic !", 401),
                           (TOKEN, 401)]:
        reply = daemon.request("GET", "/v1/pages", headers={"Authorization": header})
        assert reply.status == status, header
    assert TOKEN not in daemon.log


def test_with_a_token_only_healthz_and_the_pages_files_are_open(lcdd):
    daemon = lcdd(token=TOKEN)
    anonymous = {"Authorization": None}
    for path, operations in daemon.get("/openapi.json")["paths"].items():
        for method in operations.keys() & {"get", "put", "post", "patch", "delete"}:
            concrete = path.replace("{name}", "a").replace("{id}", "1")
            reply = daemon.request(method.upper(), concrete, headers=anonymous)
            is_open = method == "get" and path in ("/", "/healthz")
            assert reply.status == (200 if is_open else 401), (method, path)
    assert daemon.request("GET", "/index.html", headers=anonymous).status == 200


def test_a_token_file_as_windows_saves_it_works_and_an_empty_one_stops_the_start(lcdd):
    daemon = lcdd(token=TOKEN, start=False)
    (daemon.folder / "token").write_text("\n")
    for arguments, status in ([], 78), (["--check"], 1):
        result = daemon.run(*arguments)
        assert result.returncode == status and "must hold one word" in result.stderr
    (daemon.folder / "token").write_bytes(f"{TOKEN}\r\n".encode("utf-16"))
    assert daemon.start().get("/v1/pages") == {"pages": []}


def test_listening_beyond_loopback_needs_a_token(lcdd):
    result = lcdd('http = { listen = "0.0.0.0:0"; };', start=False).run()
    assert result.returncode == 78 and "token_file" in result.stderr


def test_another_sites_page_can_neither_write_nor_read(lcdd):
    daemon = lcdd()
    for origin in ("http://other.example", "null", f"http://127.0.0.1:{daemon.port + 1}"):
        for method, body in (("POST", "Hello"), ("GET", None)):
            reply = daemon.request(method, "/v1/messages", body, {"Origin": origin})
            assert reply.status == 403 and "allowed_origins" in reply.detail
            assert "Access-Control-Allow-Origin" not in reply.headers
    assert daemon.get("/v1/messages", headers={"Origin": daemon.url}) == {"messages": []}


def test_an_allowed_origin_gets_through_the_preflight_but_still_needs_the_token(lcdd):
    daemon = lcdd("""http = { listen = "127.0.0.1:0"; token_file = "@FOLDER@/token";
                              allowed_origins = ["https://dash.example"]; };""", token=TOKEN)
    origin = {"Origin": "https://dash.example"}
    asking = origin | {"Authorization": None, "Access-Control-Request-Method": "PUT"}
    preflight = daemon.request("OPTIONS", "/v1/pages/p", headers=asking)
    assert preflight.status == 204 and "PUT" in preflight.headers["Access-Control-Allow-Methods"]
    assert daemon.request("PUT", "/v1/pages/p", "x", asking).status == 401
    reply = daemon.request("PUT", "/v1/pages/p", "x", origin)
    assert reply.status == 201
    assert reply.headers["Access-Control-Allow-Origin"] == "https://dash.example"


def test_without_a_token_only_this_hosts_names_are_served(lcdd):
    daemon = lcdd('http = { listen = "127.0.0.1:0"; allowed_hosts = ["lcd.example"]; };')
    own = socket.gethostname().split(".")[0]
    for host, status in [("localhost", 200), ("192.0.2.7", 200), ("[::1]", 200), (own, 200),
                         (f"{own.upper()}.local.", 200), ("lcd.example", 200),
                         ("rebound.example", 403), (f"{own}.rebound.example", 403),
                         ("localhost.rebound.example", 403), ("127.0.0.1.rebound.example", 403)]:
        headers = {"Host": f"{host}:4478", "Origin": f"http://{host}:4478"}
        assert daemon.request("GET", "/v1/screen", headers=headers).status == status, host


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


@pytest.mark.skipif(not has_ipv6(), reason="needs IPv6 on loopback")
def test_several_listeners_and_ipv6(lcdd):
    daemon = lcdd('http = { listen = ["127.0.0.1:0", "[::1]:0"]; };')
    daemon.put("/v1/pages/p", "Both")
    daemon.url = daemon.urls[1]
    assert "[::1]" in daemon.url and "Both" in daemon.curl("/v1/screen")


def test_a_taken_port_says_what_to_do(lcdd):
    first = lcdd()
    result = lcdd(f'http = {{ listen = "127.0.0.1:{first.port}"; }};', start=False).run()
    assert result.returncode == 1
    assert f"127.0.0.1:{first.port}" in result.stderr and "change http.listen" in result.stderr


def test_tls(lcdd):
    daemon = lcdd("""http = { listen = "127.0.0.1:0"; tls_cert_file = "@FOLDER@/cert";
                              tls_key_file = "@FOLDER@/cert.key"; };""", start=False)
    certificate = make_certificate(daemon.folder / "cert")
    daemon.start().curl("/v1/pages/p", "--cacert", certificate, "-d", "Private")
    context = ssl.create_default_context(cafile=certificate)
    daemon.connect = lambda unix: http.client.HTTPSConnection(daemon.host, daemon.port,
                                                              context=context, timeout=30)
    with daemon.events() as events:
        events.next("screen", lambda screen: screen["page"] == "p")
        daemon.put("/v1/pages/q", "Live")
        events.next("screen", lambda screen: screen["page"] == "q")
    daemon.stop()
    (daemon.folder / "cert.key").write_text("not a key")
    for arguments in ([], ["--check"]):
        assert "must hold a certificate and its key" in daemon.run(*arguments).stderr
