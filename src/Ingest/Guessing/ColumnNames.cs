using System.Text.RegularExpressions;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Guessing;

/// <summary>What publishers' headers tend to mean, by the folded words in them.</summary>
internal static partial class ColumnNames
{
    private const string Derived =
        "RATE PERCENT PER100 PERMIL PERTHOU 100K AVG AVERAGE SMOOTH 7 "
        + "14 INCIDEN INZIDENZ NOTE INFO HOSP ICU ACTIVE ATTUAL RATIO SCORE";

    public static bool IsDate(string header) => Has(header, "DATE DATA DATUM DAY TIME FECHA JOUR TAG DIA");

    public static bool IsRegion(string header) =>
        Has(
            header,
            "REGION STATE PROVIN COUNTY DISTRICT LAND KREIS AREA LOCATION "
                + "CANTON KANTON DEPART MUNICIP COMUN CCAA FIPS NAME LABEL GEO JURISD COUNTRY"
        );

    public static bool IsPopulation(string header) =>
        Has(header, "POPULA POPOLA POBLA EINWOHNER BEVOLK INHABIT ABITANTI") || Spelling.Fold(header) == "POP";

    public static bool IsWeek(string header) =>
        Has(header, "WEEK WOCHE SEMAINE SEMANA SETTIMANA") || Spelling.Fold(header) is "KW" or "WK" or "EW";

    public static bool IsYear(string header) =>
        Has(header, "YEAR JAHR ANNEE") || Spelling.Fold(header) is "ANNO" or "ANO" or "YR";

    public static bool NamesWeekEnd(string header) => IsWeek(header) && Has(header, "END FIN");

    /// <summary>Whether each person is in one of its groups, so that their rows add up.</summary>
    public static bool IsDemographic(string header) =>
        Words(header).Any(word => word is "AGE" or "AGES" or "ETA" or "EDAD" or "SEX" or "SEXE" or "SEXO")
        || Has(header, "AGEGR AGEBAND AGECAT ALTER LEEFTIJD GENDER GESCHLECHT SESSO");

    /// <summary>Whether its numbers name or place something, and count nobody.</summary>
    public static bool IsLabel(string header) =>
        Words(header)
            .Any(word =>
                word
                    is "ID"
                        or "CODE"
                        or "CODICE"
                        or "FIPS"
                        or "KEY"
                        or "INDEX"
                        or "MONTH"
                        or "LAT"
                        or "LON"
                        or "LONG"
                        or "LATITUDE"
                        or "LONGITUDE"
            )
        || ((IsYear(header) || IsWeek(header) || IsDemographic(header)) && Counted(header) is null && !IsValue(header));

    /// <summary>Whether it is a count of something, which it need not name.</summary>
    public static bool IsValue(string header) =>
        Has(header, "VALUE VALEUR VALOR WERT ANZAHL NUMBER ADMISSION ADMIT HOSP VISIT")
        || Words(header).Any(word => word is "COUNT" or "COUNTS" or "N" or "TOTAL");

    /// <summary>It may do so of counts that only fall by correction.</summary>
    public static bool SaysTotal(string header) => Has(header, "TOT GESAMT SUM");

    public static CountKind? Kind(string header) =>
        CountHeader.IsYearToDate(header) ? CountKind.YearToDate
        : CountHeader.IsRolling(header) ? CountKind.Rolling7
        : Has(header, "NEW DAILY WEEKLY INCREASE NUOV NUEV NOUV NEU TAEGLICH TAGLICH") && !Has(header, "CUMUL PNEU")
            ? CountKind.Daily
        : Has(header, "CUM KUM") ? CountKind.Cumulative
        : null;

    public static Measure? Counted(string header) =>
        Has(header, Derived) || CountHeader.MayBeRate(header) ? null
        : Has(header, "HIGHRISKTEST") ? Measure.HighRiskTests
        : Has(header, "HIGHRISK") ? Measure.HighRiskConfirmed
        : Has(header, "DEATH DEAD DIED DECE FALLECI MORT TODES VERSTORB ANZAHLTOT OBITO FATAL") ? Measure.Deaths
        : Has(header, "RECOVER RECUPER GUARIT GENESEN GEHEILT GUERI CURED CURAD") ? Measure.Recovered
        : Has(header, "TEST TAMPON PRUEBA SWAB SPECIMEN")
            ? (Has(header, "POSITIV NEGATIV ANTIBOD") ? null : Measure.Tests)
        : Has(header, "CONFIRM CAS FALL FAELLE POSITI INFECT INFIZ CONTAGI") ? Measure.Confirmed
        : null;

    private static bool Has(string header, string words) => Spelling.Has(header, words);

    private static IEnumerable<string> Words(string header) => WordBreak().Split(header).Select(Spelling.Fold);

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
