"""Rebuilds labeling/text/thai_words.xz, after `pip install --no-deps -r data/requirements.txt`.

The words are those of `words_th.txt` in PyThaiNLP, which that project dedicates to the public domain (CC0 1.0).
"""

import lzma
import re
from importlib.metadata import distribution
from pathlib import Path

from labeling.text import breaks

if __name__ == "__main__":
    source = Path(str(distribution("pythainlp").locate_file("pythainlp/corpus/words_th.txt")))
    word = re.compile(f"[ก-ฺเ-์]{{2,{breaks.LONGEST_THAI_WORD}}}")
    words = sorted(filter(word.fullmatch, set(source.read_text("utf-8-sig").splitlines())))
    Path(breaks.__file__).with_name("thai_words.xz").write_bytes(lzma.compress("\n".join(words).encode("tis-620")))
