// The commands that stand for a character, and those that change nothing on a web page.

/** @template Meaning @param {[names: string, meaning: Meaning][]} rows names with spaces between */
export function byName(rows) {
  return new Map(rows.flatMap(([names, meaning]) =>
    names.trim().split(/\s+/).map((name) => /** @type {const} */ ([name, meaning]))));
}

/** @param {string} text names and characters in turn */
function pairs(text) {
  return [...text.matchAll(/(\S+) (\S+)/g)].map(([, name, value]) => /** @type {const} */ ([name, value]));
}

/** What typing gives outside typewriter text. */
export const LIGATURES = new Map(pairs("--- — -- – `` “ '' ” << « >> » ` ‘ ' ’"));

export const SYMBOLS = new Map([
  ...pairs(String.raw`% % & & $ $ # # _ _ { { } } ldots … dots … textellipsis … textbackslash \ slash /
    textasciitilde ~ textasciicircum ^ textunderscore _ textbar | textless < textgreater > textdollar $
    textbraceleft { textbraceright } textquotesingle ' textquotedbl " textquoteleft ‘ textquoteright ’ lq ‘
    rq ’ textquotedblleft “ textquotedblright ” glqq „ grqq “ glq ‚ grq ‘ guillemotleft « guillemotright »
    textendash – textemdash — textbullet • textperiodcentered · textdegree ° degree ° texttimes × textpm ±
    textminus − textmu µ textonehalf ½ textasteriskcentered * textvisiblespace ␣ textrightarrow →
    textleftarrow ← textexclamdown ¡ textquestiondown ¿ copyright © textcopyright © textregistered ®
    texttrademark ™ S § P ¶ dag † ddag ‡ checkmark ✓ euro € texteuro € EUR € pounds £ textsterling £
    textyen ¥ textcent ¢ ss ß ae æ AE Æ oe œ OE Œ aa å AA Å o ø O Ø l ł L Ł i ı j ȷ th þ TH Þ dh ð DH Ð
    dj đ DJ Đ LaTeX LaTeX TeX TeX`),
  ...byName([
    [", thinspace", "\u202f"],
    ["; : > space enspace enskip hfill hfil", " "],
    ["quad", "\u2003"],
    ["qquad", "\u2003\u2003"],
    ["nobreakspace", "\u00a0"],
    ["allowbreak", "\u200b"],
  ]),
  [" ", " "],
]);

/** Each with the mark that combines with its letter. */
export const ACCENTS = new Map(pairs(
  "` \u0300 ' \u0301 ^ \u0302 ~ \u0303 = \u0304 u \u0306 . \u0307 \" \u0308 r \u030a H \u030b v \u030c " +
  "d \u0323 c \u0327 k \u0328 b \u0331",
));

/** Each with the shape of its arguments, as Stream.skip takes it. */
export const IGNORED = byName([
  [`! noindent indent centering raggedright raggedleft newpage clearpage cleardoublepage vfill null strut
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge rm rmfamily sf sffamily
    normalfont upshape mdseries selectfont sloppy fussy nobreak leavevmode ignorespaces unskip global long
    makeatletter makeatother begingroup endgroup bgroup egroup maketitle frenchspacing FloatBarrier
    nextsample remainingsamples hline expandafter boldmath unboldmath arraybackslash displaystyle`, ""],
  ["pagebreak nopagebreak nolinebreak toprule midrule bottomrule addlinespace footnotemark", "o"],
  [`vspace enlargethispage pagestyle thispagestyle hyphenation usetikzlibrary tikzset pgfplotsset lstset
    graphicspath selectlanguage linespread cline hhline vphantom index newlength stepcounter needspace
    plainproblemname problemauthor author date newsavebox sisetup Needspace`, "sm"],
  ["usepackage documentclass captionsetup rowcolor cellcolor newcounter setlist", "om"],
  ["setlength addtolength setcounter addtocounter fontsize colorlet pgfmathsetmacro settowidth", "mm"],
  ["definecolor", "mmm"],
  ["rule", "omm"],
  ["newcolumntype", "mom"],
  ["vskip hskip kern parindent parskip itemsep tabcolsep baselineskip looseness", "d"],
]);
