"""What forms, shells and address bars send to the routes, read from the glass."""

from urllib.parse import urlencode

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
MULTIPART = {"Content-Type": "multipart/form-data; boundary=cut"}


def part(name, value, *headers):
    head = "\r\n".join([f'Content-Disposition: form-data; name="{name}"', *headers])
    return f"--cut\r\n{head}\r\n\r\n".encode() + value + b"\r\n"


def multipart(*parts):
    return b"".join(parts) + b"--cut--\r\n"


def test_a_variable_takes_a_form(lcdd, glass):
    daemon = lcdd('pages = ({ name = "a"; text = "{x}"; });', panel=glass)
    for arguments, shown in [(["-d", "value=45"], "45"), (["-F", "value=46 %"], "46 %"),
                             (["--data-urlencode", "value=a&b+c"], "a&b+c"),
                             (["-d", "text=47"], "text=47"),
                             (["-d", "value=1&b=2"], "value=1&b=2")]:
        daemon.curl("/v1/vars/x", *arguments)
        glass.wait_for_lines(shown)
    assert "twice" in daemon.request("PUT", "/v1/vars/x", "value=1&value=2", FORM).detail


def test_a_value_arrives_as_it_was_meant(lcdd):
    daemon = lcdd()
    for body, value in {
        b"value=a+b%21": "a b!", b"value=": "", b"value=a=b==": "a=b==",
        b"value=95% full": "95% full",
        b"value=100%": "100%", b"value=%4": "%4", b"value=1\r\n": "1", b"value=a\nb": "a\nb",
        b"value=a%0D%0Ab": "a\nb", b"&value=1&&name=x&": "1", b"name&value=1": "1",
        b"value=1&name": "1", b"value=a%00b": "ab", b"value=K%C3%BCche": "Küche",
        b"value=K%FCche": "Küche", "value=Küche".encode(): "Küche",
        "value=Küche".encode("cp1252"): "Küche", "value=Küche".encode("utf-8-sig"): "Küche",
        "value=Küche".encode("utf-16"): "Küche",
    }.items():
        assert daemon.put("/v1/vars/x", body, headers=FORM)["value"] == value, body
    # Long values come from the library in pieces, which may end inside an escape.
    for start in range(6):
        value = "x" * start + "я" * 200
        assert daemon.put("/v1/vars/x", urlencode({"value": value}), headers=FORM)["value"] == value


def test_a_forms_charset_counts(lcdd):
    daemon = lcdd()
    typed = {"Content-Type": FORM["Content-Type"] + "; charset=koi8-r"}
    for body, headers in [
        (urlencode({"value": "Да"}, encoding="koi8-r"), typed),
        ("value=Да".encode("koi8-r"), typed),
        (multipart(part("value", "Да".encode("koi8-r"),
                        "Content-Type: text/plain; charset=koi8-r")), MULTIPART),
    ]:
        assert daemon.put("/v1/vars/x", body, headers=headers)["value"] == "Да"


def test_a_broken_multipart_form_is_refused_and_changes_nothing(lcdd):
    daemon = lcdd()
    for body, headers, status, cause in [
        (part("value", b"1")[:-2], MULTIPART, 400, "cut short"),
        (b"value=1", MULTIPART, 400, "boundary"),
        (multipart(part("value", b"1")), {"Content-Type": "multipart/form-data"}, 400, "boundary"),
        (multipart(part("vaule", b"1")), MULTIPART, 422, "value"),
        (multipart(*[part("value", b"1")] * 300), MULTIPART, 422, "256 fields"),
    ]:
        reply = daemon.request("PUT", "/v1/vars/x", body, headers)
        assert (reply.status, cause in reply.detail) == (status, True), reply.detail
    assert daemon.get("/v1/vars") == {"vars": {}}


def test_a_get_with_content_says_which_method_takes_it(lcdd):
    daemon = lcdd()
    daemon.put("/v1/vars/x", "3")
    for path, method in [("/v1/messages?text=Hello", "POST"), ("/v1/vars/x?value=4", "POST"),
                         ("/v1/vars/new?value=4", "POST"), ("/v1/pages/a?text=Hi&ttl=5", "POST"),
                         ("/v1/pages?lines=Hi", "POST"), ("/v1/glyphs/g?rows=1", "POST"),
                         ("/v1/display?backlight=false", "PATCH")]:
        reply = daemon.request("GET", path)
        assert (reply.status, f"use {method}" in reply.detail) == (400, True), path
    assert daemon.get("/v1/vars/x?_=1700000000&t=1")["value"] == "3"
    assert daemon.get("/v1/messages?priority=high") == {"messages": []}
