using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Guessing;

/// <summary>What publishers' headers tend to mean, by the folded words in them.</summary>
internal static class ColumnNames
{
    private const string Derived =
        "RATE PERCENT PER100 PERMIL PERTHOU 100K AVG AVERAGE SMOOTH 7 "
        + "14 INCIDEN INZIDENZ NOTE INFO HOSP ICU ACTIVE ATTUAL RATIO SCORE";

    public static bool IsDate(string header) => Has(header, "DATE DATA DATUM DAY TIME FECHA JOUR TAG DIA");

    public static bool IsRegion(string header) =>
        Has(
            header,
            "REGION STATE PROVIN COUNTY DISTRICT LAND KREIS AREA LOCATION "
                + "CANTON KANTON DEPART MUNICIP COMUN CCAA FIPS NAME LABEL"
        );

    public static bool IsPopulation(string header) =>
        Has(header, "POPULA POPOLA POBLA EINWOHNER BEVOLK INHABIT ABITANTI") || Spelling.Fold(header) == "POP";

    public static CountKind? Kind(string header) =>
        Has(header, "NEW DAILY INCREASE NUOV NUEV NOUV NEU TAEGLICH TAGLICH") ? CountKind.Daily
        : Has(header, "CUM KUM SUM") ? CountKind.Cumulative
        : null;

    public static Measure? Counted(string header) =>
        Has(header, Derived) ? null
        : Has(header, "HIGHRISKTEST") ? Measure.HighRiskTests
        : Has(header, "HIGHRISK") ? Measure.HighRiskConfirmed
        : Has(header, "DEATH DEAD DIED DECE FALLECI MORT TODES VERSTORB ANZAHLTOT OBITO FATAL") ? Measure.Deaths
        : Has(header, "RECOVER RECUPER GUARIT GENESEN GEHEILT GUERI CURED CURAD") ? Measure.Recovered
        : Has(header, "TEST TAMPON PRUEBA SWAB SPECIMEN")
            ? (Has(header, "POSITIV NEGATIV ANTIBOD") ? null : Measure.Tests)
        : Has(header, "CONFIRM CAS FALL FAELLE POSITI INFECT INFIZ CONTAGI") ? Measure.Confirmed
        : null;

    private static bool Has(string header, string words) => words.Split(' ').Any(Spelling.Fold(header).Contains);
}
