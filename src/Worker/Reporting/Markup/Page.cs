namespace EpiNet.Worker.Reporting.Markup;

/// <summary>A self-contained page. Its own policy forbids every outside request.</summary>
internal sealed record Page(string Title, string Subtitle, Html Body)
{
    public const string FileName = "report.html";

    private static readonly Html Style = Html.Asset("report.css");
    private static readonly Html Script = Html.Asset("report.js");

    public override string ToString() =>
        Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,">
                <title>{Title} · EpiNet</title>
                <style>{Style}</style>
                </head>
                <body>
                <header><p class="brand">EpiNet</p><h1>{Title}</h1><p class="quiet">{Subtitle}</p></header>
                <main>
                {Body}
                </main>
                <script>{Script}</script>
                </body>
                </html>

                """
            )
            .ToString();

    public void WriteTo(string folder) => File.WriteAllText(Path.Combine(folder, FileName), ToString());
}
