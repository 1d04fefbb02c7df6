"""What a column of a shot log holds, going by the words that labs head it with."""

from ignition.common.tables.words import mentions

_LEVEL = (
    r"levels?|stimulus|stress|x|heights?|h|current|voltage|energy|velocity|speed|dose|load|force|power|gap|distance"
    r"|\w*höhe|strom\w*|spannung|hauteur|落高|高度|电流|電流|电压|電壓|刺激|水平|能量|電圧|高さ|ток|напряжение|высота|уровень|conc\w*"
)
LOTS = r"lots?|lote|batch(es)?|los|group|material|formulation|批号|批次|ロット|партия"
TEMPERATURE = r"\w*temp\w*|ambient|chamber|温度|температура"
HUMIDITY = r"humid\w*|rh|\w*feuchte?|湿度"
CONDITIONS = (
    rf"{TEMPERATURE}|{HUMIDITY}|conditions?|(pre)?condition(ing|ed)|environment\w*|exposure|treatment|soak\w*|pulse\w*"
    r"|duration|width|age[ds]?|age?ing|stor(age|ed)|shelf|years?|months|vintage|date code|pressure|altitude|vibrat\w*"
    r"|shock|polarity|orientation|supplier|vendor|manufacturer|variant|bedingung\w*|alter|条件|脉宽|脉冲|贮存|老化"
)
REMARKS = r"notes?|comments?|remarks?|observations?|bemerkung\w*|备注"
SERIALS = r"serials?|s ?n|seriennummer|(item|unit|part|sample|specimen|igniter) (id|no|nr|number)|序列号|编号"
UNFIRED = r"(no|(did )?not|didn[’']?t|failed to) ?(go|fired?|function(ed)?|ignit\w+)|misfired?|dud|dnf|timed? ?out"
_COUNT = (
    "tested|inspected|exposed|shots|rounds|trials|tests|total|n|count|samples|items|frequency|freq|qty|quantity|anzahl"
)
_ROLES = (  # the first that matches is taken
    ("other", r"notes?|comments?|remarks?|operator|lot|batch|date|time|timestamp|humidity|rh|ambient|room|year"),
    ("other", r"percent\w*|rate|fraction|proportion|probability|%|datum|bemerkung\w*"),
    ("other", r"备注|日期|时间|批号|湿度|环境|室温|率"),
    ("weak level", r"recommended|planned|suggested|nominal|target|next|temp\w*|pressure|温度|压力|推荐"),
    ("weak level", r"weight|mass|resistance|delay|duration|电阻|锤重|质量|药量"),
    ("weak level", rf"(sample|specimen|charge|supply|battery) ({_LEVEL})"),
    ("result", r"go no ?go|fire no ?fire|pass fail|results?|outcomes?|response|y|status|ergebnis|r[eé]sultat\w*"),
    ("result", r"结果|結果|результат"),
    ("no-gos", r"(no|non|not) ?(gos?|fire[sd]?|ignitions?|reactions?|responses)|misfires?|duds?|miss(ed|es)?"),
    ("no-gos", r"un ?(fired|ignited|reacted|exploded)"),
    ("no-gos", r"failed to|did ?n[o'’]?t|[不未无](发火|發火|点火|爆|响应|反应)|瞎火"),
    ("gos", r"gos?|fire[sd]?|ignit(ions?|ed)|reactions?|reacted|responses|explosions|events|positives|^r$"),
    ("gos", r"(发火|爆炸|响应)次?数"),
    ("level", _LEVEL),
    ("counter", r"(shot|test|trial|sample|run|item) (no|nr|num|number|id|#)$|序号|编号"),
    ("shots", rf"^((?:{_COUNT}|number|of|shot|test|trial|sample) ?)*(?:{_COUNT})( at.*)?$"),
    ("shots", r"试验次?数|样本量|总数|发数|数量"),
    (
        "counter",
        r"shot|^(no|nr|num|number)$|#|id|row\w*|index|run|trial|test|item|sample|serial|seq|order|versuch|发次",
    ),
)


def role_of(heading: str) -> str | None:
    """What a shot log's column holds, going by its heading."""
    role = next((role for role, words in _ROLES if mentions(heading, words)), None)
    if role in ("gos", "no-gos") and mentions(heading, _LEVEL):
        return "level"  # "fire current"
    if role in ("other", "weak level") and mentions(heading, rf"weight height|^({_LEVEL}) (at|in|of)"):
        return "level"  # "drop weight height", "current at room temperature"
    return role
