"""Words in cells and headings: how they are compared, and those that answer yes or no."""

import re
from functools import lru_cache

from ignition.common.units.characters import plain


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """Lower case, without spaces and hyphens, so that "No-Go", "NO GO" and "nogo" are one word."""
    word = plain(text).lower()
    if whole := re.fullmatch(r"(\d+)[.,](0{0,2}|0{4,})", word):  # but 1,000 may be a thousand
        return whole[1]
    return word if re.match(r"[-+.]?\d", word) else re.sub(r"[\s_.'!/-]", "", word) or word


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


EVENTS = _set(
    "go fire fired fires ignition ignite ignited reaction react reacted response explosion exploded explode "
    "detonation detonated initiation initiated function functioned runaway selfignition "
    "发火 点火 爆炸 爆 响应 反应 起爆 着火 自燃 發火 點火 発火 点火 爆発 "
    "срабатывание сработал сработало взрыв воспламенение"
)
GO = EVENTS | _set("1 x y yes true + g f e i supercritical positive pos ja да 是 有 √ ✓ ✔")
NO_GO = _set(
    "0 o n no false - ng nf ne ni subcritical negative neg nein none misfire dud "
    "нет отказ 不発 不発火 否 无 瞎火 ○ 〇 ◯"
) | {prefix + word for word in EVENTS for prefix in ("no", "not", "non", "didnot", "не", "不", "未", "无")}
# A pass is a go in a function test and a no-go in a safety test. A cross is a go beside a circle, not beside a tick.
TWO_FACED = _set("pass passed p fail failed failure success s ok nok good bad 合格 不合格 成功 失败 通过 × ✗ ✘")
OUTCOMES = GO | NO_GO | TWO_FACED

SUMMARY_WORDS = (
    r"(sub ?)?totals?|sum|summe|σ|mean|average|avg|median|mittel\w*|sd|st\w*dev|std|min(imum)?|max(imum)?|[a-z] ?50"
    r"|合计|总计|平均值?|最[大小]值"
)
UNIT_WORDS = r"units?|uom|scale|einheit|unité|unidad|単位|单位|единиц\w*"
_MISSING = _set("na n/a n.a. n.a nan null nil #n/a #na <na> nd n.d. n/d missing -- --- ? ?? . k.a. 缺失 欠測")


def is_missing(cell: str) -> bool:
    """Whether a cell says that it has no value."""
    return len(cell) < 8 and cell.lower() in _MISSING


@lru_cache(maxsize=4096)
def mentions(heading: str, words: str) -> bool:
    """Whether a heading holds one of `words`, a regular expression. Latin words must stand whole."""
    heading = re.sub(r"(?i)\bno(\.\s*|\s+(?=of\b))(?=\w)|#\s*(?=[a-z])", "number ", heading[:200])  # not a negation
    spaced = re.sub(r"[\s_./:?-]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)).lower().strip()
    return bool(re.search(rf"(?:(?<![a-zà-ÿ])|(?![a-zà-ÿ]))(?:{words})(?:(?<![a-zà-ÿ])|(?![a-zà-ÿ]))", spaced))
