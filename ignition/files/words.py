"""The words that labs use for outcomes and for column headings."""

import re
from functools import lru_cache

from ignition.files.units import plain


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """Lower case, without spaces and hyphens, so that "No-Go", "NO GO" and "nogo" are one word."""
    word = plain(text).lower()
    if whole := re.fullmatch(r"(\d+)[.,](0{0,2}|0{4,})", word):  # but 1,000 may be a thousand
        return whole[1]
    return word if re.match(r"[-+.]?\d", word) else re.sub(r"[\s_.'!/-]", "", word) or word


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_EVENTS = _set(
    "go fire fired fires ignition ignite ignited reaction react reacted response explosion exploded explode "
    "detonation detonated initiation initiated function functioned runaway selfignition "
    "发火 点火 爆炸 爆 响应 反应 起爆 着火 自燃 發火 點火"
)
GO = _EVENTS | _set("1 x y yes true + g f e i supercritical positive pos ja 是 有 √ ✓ ✔")
NO_GO = _set("0 o n no false - ng nf ne ni subcritical negative neg nein none misfire dud 否 无 瞎火 ○ 〇 ◯") | {
    prefix + word for word in _EVENTS for prefix in ("no", "not", "non", "didnot", "不", "未", "无")
}
# A pass is a go in a function test and a no-go in a safety test. A cross is a go beside a circle, not beside a tick.
TWO_FACED = _set("pass passed p fail failed failure success s ok nok good bad 合格 不合格 成功 失败 通过 × ✗ ✘")
OUTCOMES = GO | NO_GO | TWO_FACED

_LEVEL = (
    r"levels?|stimulus|stress|x|heights?|h|current|voltage|energy|velocity|speed|dose|load|force|power|gap|distance"
    r"|\w*höhe|strom\w*|spannung|hauteur|落高|高度|电流|電流|电压|電壓|刺激|水平|能量"
)
_COUNT = "tested|shots|rounds|trials|tests|total|n|count|samples|items|frequency|freq|qty|quantity|anzahl"
_ROLES = (  # the first that matches is taken
    ("other", r"notes?|comments?|remarks?|operator|lot|batch|date|time|timestamp|humidity|rh|ambient|room|year"),
    ("other", r"percent\w*|rate|fraction|proportion|probability|%|datum|bemerkung\w*"),
    ("other", r"备注|日期|时间|批号|湿度|环境|室温|率"),
    ("weak level", r"recommended|planned|suggested|nominal|target|next|temp\w*|pressure|温度|压力|推荐"),
    ("weak level", r"weight|mass|resistance|delay|duration|电阻|锤重|质量|药量"),
    ("weak level", rf"(sample|specimen|charge|supply|battery) ({_LEVEL})"),
    ("result", r"go no ?go|fire no ?fire|pass fail|results?|outcomes?|response|y|status|ergebnis|r[eé]sultat\w*"),
    ("result", r"结果|結果"),
    ("no-gos", r"(no|non|not) ?(gos?|fire[sd]?|ignitions?|reactions?|responses)|misfires?|duds?"),
    ("no-gos", r"failed to|did ?n[o'’]?t|[不未无](发火|發火|点火|爆|响应|反应)|瞎火"),
    ("gos", r"gos?|fire[sd]?|ignit(ions?|ed)|reactions?|reacted|responses|explosions|events|positives|^r$"),
    ("gos", r"(发火|爆炸|响应)次?数"),
    ("level", _LEVEL),
    ("counter", r"(shot|test|trial|sample|run|item) (no|nr|num|number|id|#)$|序号|编号"),
    ("shots", rf"^((?:{_COUNT}|number|of|shot|test|trial|sample) ?)*(?:{_COUNT})( at.*)?$"),
    ("shots", r"试验次?数|样本量|总数|发数|数量"),
    ("counter", r"shot|^(no|nr|num|number)$|#|id|index|run|trial|test|item|sample|serial|seq|order|versuch|发次"),
)
SUMMARY_WORDS = (
    r"(sub ?)?totals?|sum|summe|σ|mean|average|avg|median|mittel\w*|sd|st\w*dev|std|min(imum)?|max(imum)?|[a-z] ?50"
    r"|合计|总计|平均值?|最[大小]值"
)


def mentions(heading: str, words: str) -> bool:
    """Whether a heading holds one of `words`, a regular expression. Latin words must stand whole."""
    heading = re.sub(r"(?i)\bno(\.\s*|\s+(?=of\b))(?=\w)|#\s*(?=[a-z])", "number ", heading[:200])  # not a negation
    spaced = re.sub(r"[\s_./:?-]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)).lower().strip()
    return bool(re.search(rf"(?:(?<![a-zà-ÿ])|(?![a-zà-ÿ]))(?:{words})(?:(?<![a-zà-ÿ])|(?![a-zà-ÿ]))", spaced))


def role_of(heading: str) -> str | None:
    """What a shot log's column holds, going by its heading."""
    role = next((role for role, words in _ROLES if mentions(heading, words)), None)
    if role in ("gos", "no-gos") and mentions(heading, _LEVEL):
        return "level"  # "fire current"
    if role in ("other", "weak level") and mentions(heading, rf"weight height|^({_LEVEL}) (at|in|of)"):
        return "level"  # "drop weight height", "current at room temperature"
    return role
