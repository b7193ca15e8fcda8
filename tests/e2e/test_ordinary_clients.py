"""What forms, shells and address bars send to the routes, read from the glass."""

import json
import random
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from broker import Broker

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
PLAIN = {"Content-Type": "text/plain"}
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
        b"value=1\n \n": "1", b"value=1+": "1 ",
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


def test_any_value_survives_either_encoding_and_any_damage_is_answered(lcdd):
    daemon, chance = lcdd(), random.Random(4)
    pieces = ["a", "я", "€", " ", "&", "=", "%", "+", "%41", "--", "--cu", "\n--", '"', "x" * 40]
    for _ in range(150):
        value = "".join(chance.choices(pieces, k=chance.randrange(25)))
        for body, headers in [(urlencode({"name": "x", "value": value}).encode(), FORM),
                              (multipart(part("name", b"x"), part("value", value.encode())),
                               MULTIPART)]:
            assert daemon.put("/v1/vars/x", body, headers=headers)["value"] == value
            start, end = sorted(chance.choices(range(len(body) + 1), k=2))
            filler = chance.choice([b"", b"\0", b"%", b"\r\n", b"\xff", b"&", body])
            damaged = body[:start] + filler + body[end:]
            assert daemon.request("PUT", "/v1/vars/x", damaged, headers).status < 500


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


def test_curl_and_python_put_a_form_on_the_glass(lcdd, glass, tmp_path):
    daemon = lcdd(panel=glass)
    (tmp_path / "report").write_bytes("From a file\r\nof two rows\r\n".encode("utf-16"))
    for arguments, rows in [
        (["--data-urlencode", "text=Backup done"], ["Backup done"]),
        (["--data-urlencode", "text=Tom & Jerry", "-d", "align=right"], ["     Tom & Jerry"]),
        (["-F", "text=a+b=c", "-F", "ttl=600"], ["a+b=c"]),
        (["-F", f"text=@{tmp_path}/report"], ["From a file", "of two rows"]),
        (["-F", "lines=One", "-F", "lines=Two"], ["One", "Two"]),
        (["-F", "lines=Only"], ["Only"]),
        (["-d", "text={x}", "-d", "template"], ["--"]),
    ]:
        daemon.curl("/v1/pages/a", *arguments)
        glass.wait_for_lines(*rows)
    form = urlencode({"text": "Door open", "sticky": True, "duration": 2.5}).encode()
    with build_opener(ProxyHandler({})).open(daemon.url + "/v1/messages", form) as reply:
        message = json.load(reply)
    glass.wait_for_lines("Door open")
    assert (message["sticky"], message["duration"]) == (True, 2.5)


def test_an_html_form_may_leave_inputs_empty(lcdd, glass):
    daemon = lcdd(panel=glass)
    daemon.post("/v1/pages?duration=9", "name=note&text=Back+at%0D%0Afive&ttl=&stale=&template=on",
                headers=FORM)
    glass.wait_for_lines("Back at", "five")
    page = daemon.get("/v1/pages/note")
    assert (page["template"], page["duration"], "ttl" in page) == (True, 9, False)


def test_a_wrong_form_names_its_field(lcdd):
    daemon = lcdd()
    for path, body, field in [("", "text=a&text=b", "text"), ("", "text=a&ttl=soon", "ttl"),
                              ("?ttl=5", "text=a&ttl=6", "ttl")]:
        reply = daemon.request("POST", "/v1/messages" + path, body, FORM)
        assert (reply.status, reply.json["field"]) == (422, field)
    assert daemon.get("/v1/messages") == {"messages": []}


def test_text_that_is_no_form_stays_text(lcdd, glass):
    daemon = lcdd(panel=glass)
    for body, headers in [("a=1&b=2", FORM), ("50%+1", FORM), ("ttl=5", FORM), ("text=a&b=2", FORM),
                          ("TEXT=a", FORM), ("text=a&sticky=1", FORM), ("text=untyped", {}),
                          ("text=plain", PLAIN)]:
        daemon.put("/v1/pages/a", body, headers=headers)
        glass.wait_for_lines(body)


def test_misquoted_json_is_refused_and_its_quoting_named(lcdd):
    daemon = lcdd()
    for body, fault in {
        "{'text': 'hi'}": "single quotes", "{text:hi,ttl:60}": "no quotes",
        "{ ttl : 60, text: 'hi' }": "no quotes", "{“text”: “hi”}": "typographic quotes",
        '{"text”: “hi”}': "typographic quotes", r'{\"text\":\"hi\"}': "a backslash",
        '{""text"":""hi""}': "doubled quotes", "'{text:hi}'": "quotes around it",
        "\n{\n  'lines': ['a=b']\n}\n": "single quotes",
    }.items():
        for headers in {}, FORM, {"Content-Type": "application/json"}:
            reply = daemon.request("PUT", "/v1/pages/a", body, headers)
            assert (reply.status, fault in reply.detail) == (400, True), (body, reply.detail)
    for method, path, body in [("POST", "/v1/messages?template=false", "{'sticky': True}"),
                               ("PUT", "/v1/vars/x", "{'value': 4}"),
                               ("PATCH", "/v1/display", "{'on': false}")]:
        assert "single quotes" in daemon.request(method, path, body, unix=True).detail
    assert daemon.get("/v1/pages")["pages"] == daemon.get("/v1/messages")["messages"] == []


def test_braces_that_are_not_meant_as_json_stay_text(lcdd):
    daemon = lcdd()
    for query, body, headers in [("", "{'text': 'hi'}", PLAIN), ("", "{'a': 1}", FORM),
                                 ("", "{text}", FORM), ("", "{value:1}", FORM),
                                 ("", "a {text:b}", FORM), ("?template", "{text:field}", FORM)]:
        daemon.put("/v1/pages/a" + query, body, headers=headers)
        assert daemon.get("/v1/pages/a")["lines"] == [body]
    assert daemon.say("{'text': 'hi'}") == "ok\n"
    daemon.wait_for_lines("{'text': 'hi'}")


def test_over_mqtt_neither_is_looked_for(lcdd, tmp_path, cleanup):
    broker = Broker(tmp_path, cleanup).start()
    daemon = lcdd(broker.group())
    for payload in "{'text': 'hi'}", "text=a+b":
        broker.publish("lcdd/one/pages/a", payload, retain=True)
        daemon.wait_for_lines(payload)
