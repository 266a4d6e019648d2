"""A URL is taken apart by an equation, and by positions."""

from plait import *

scheme, host, path = Strings("scheme host path")
url = StringVal("https://example.org/a/b")
s = Solver()
s.add(url == scheme + "://" + host + path, PrefixOf("/", path), Not(Contains(host, "/")))
assert s.check() == sat
m = s.model()
print(m[scheme], m[host], m[path])
assert m.eval(IndexOf(url, "/", 8)).as_long() == 19
assert m.evaluate(LastIndexOf(url, "/")).as_long() == 21
assert m.eval(SubString(url, 8, Length(host))).as_string() == "example.org"
assert m.eval(Extract(url, 0, 5)).as_string() == "https"
assert m.eval(Concat(host, path, host)).py_value() == "example.org/a/bexample.org"
