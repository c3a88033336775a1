"""The vector generator against the published algorithms, written here on Python's integers."""

import math
import shutil

import numba
import numpy as np
import pytest

from probgraph.engine.runtime.compiler import compiled, fingerprint
from probgraph.engine.sampling import generator, layout
from probgraph.engine.sampling.masks import store
from tests.helpers import ROOT

WORD = 2**64 - 1


def splitmix64(state):
    while True:
        z = state = (state + 0x9E3779B97F4A7C15) & WORD
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & WORD
        z = (z ^ z >> 27) * 0x94D049BB133111EB & WORD
        yield z ^ z >> 31


def xoshiro256pp(s):
    def rotate(x, k):
        return (x << k | x >> 64 - k) & WORD

    while True:
        yield rotate(s[0] + s[3] & WORD, 23) + s[0] & WORD
        t = s[1] << 17 & WORD
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= t
        s[3] = rotate(s[3], 45)


def take(stream, count):
    return [next(stream) for _ in range(count)]


def fill(state, out, key, batch):
    generator.seed(state, key, batch)
    streams = generator.resume(state)
    for row in range(len(out)):
        streams, noise = generator.advance(streams)
        store(out, row, noise)


def fill_with_counts(out, mean):
    state = np.uint64(7)
    for place in range(len(out)):
        state, out[place] = generator.poisson(state, mean)


def test_the_reference_gives_the_published_numbers():
    assert take(xoshiro256pp([1, 2, 3, 4]), 3) == [41943041, 58720359, 3588806011781223]
    assert take(splitmix64(0), 1) == [0xE220A8397B1DCDAF]


def test_each_lane_is_xoshiro256pp_seeded_by_splitmix64(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    state, out = (np.zeros((rows, layout.PARTS), np.uint32) for rows in (4, 50))
    compiled(fill)(state, out, np.uint64(12345), 2)
    words = take(splitmix64(12345), 3 * 32)[64:]
    for lane in range(8):
        assert out.view(np.uint64)[:, lane].tolist() == take(xoshiro256pp(words[lane::8]), 50)


@pytest.mark.parametrize("mean", [1e-4, 0.7, 1.0, 3.5, 900.25, 40_000.0])
def test_counts_follow_poissons_law(monkeypatch, tmp_path, mean):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    counts = np.zeros(200_000, np.int64)
    compiled(fill_with_counts)(counts, mean)
    seen = np.bincount(counts, minlength=2)
    p = np.exp([k * math.log(mean) - mean - math.lgamma(k + 1) for k in range(len(seen))]).cumsum()
    error = np.sqrt(p * abs(1 - p) / len(counts))
    assert (abs(seen.cumsum() / len(counts) - p) <= 4.5 * error + 2 / len(counts)).all()


@pytest.mark.parametrize("edited", ["sampling/masks.py", "sampling/layout.py", "local/ejection.py"])
def test_an_edit_to_any_part_of_a_kernel_discards_its_cache(tmp_path, edited):
    engine = shutil.copytree(ROOT / "probgraph/engine", tmp_path / "probgraph/engine")
    before = fingerprint(engine / "deciding/fast_kernel.py", tmp_path)
    with (engine / edited).open("a") as file:
        file.write("# edited\n")
    assert fingerprint(engine / "deciding/fast_kernel.py", tmp_path) != before
