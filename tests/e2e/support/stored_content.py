"""What the tests of saving share: content of each kind, and what of it must last."""

BOX = [31, 17, 17, 17, 17, 17, 31, 0]


def saving_every(seconds):
    return f'state = {{ path = "@FOLDER@/state.json"; save_interval = {seconds}; }};'


def stored(daemon):
    def fields(items):
        return [item | {"status": None} for item in items]
    return {"pages": fields(daemon.get("/v1/pages")["pages"]),
            "sticky": [m for m in fields(daemon.get("/v1/messages")["messages"]) if m["sticky"]],
            **daemon.get("/v1/vars"), **daemon.get("/v1/glyphs")}


def send_one_of_each(daemon):
    daemon.put("/v1/pages/z", {"lines": ["Grüße", {"text": "12", "big": True}], "duration": 0.1})
    daemon.put("/v1/pages/a", {"text": "{t}", "template": True, "ttl": 3600, "stale": "Old"})
    daemon.patch("/v1/vars", {"t": 21.1, "word": "on", "flag": True, "n": 2**53 + 1})
    daemon.put("/v1/glyphs/box", {"rows": BOX})
    daemon.post("/v1/messages", {"text": "Alert", "sticky": True})
