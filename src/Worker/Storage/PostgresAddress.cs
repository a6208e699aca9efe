using System.Globalization;
using System.Text.RegularExpressions;
using EpiNet.Worker.Configuration;
using Npgsql;

namespace EpiNet.Worker.Storage;

/// <summary>Reads <c>--database</c>: the driver's own connection string, or a URL as libpq defines it.</summary>
internal static partial class PostgresAddress
{
    private const string Expected =
        "--database: not a connection string such as "
        + "Host=db;Database=epinet;Username=epinet or postgresql://epinet@db/epinet.";

    /// <summary>The most that the driver takes.</summary>
    private const int LongestTimeout = 1024;

    /// <summary>The driver's names for libpq's keys, where they differ.</summary>
    private static readonly Dictionary<string, string> Keys = new()
    {
        ["hostaddr"] = "Host",
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["channel_binding"] = "Channel Binding",
        ["require_auth"] = "Require Auth",
        ["sslmode"] = "SSL Mode",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>These tune a connection in ways that the driver does not offer, and protect nothing.</summary>
    private static readonly string[] Ignored = ["keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni"];

    /// <summary>The driver's own complaint may quote the password, so it is not passed on.</summary>
    /// <exception cref="UsageException">The text cannot be read.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var settings = Url().Match(text.Trim()) is { Success: true } url ? FromUrl(url) : new(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new UsageException(Expected) : settings;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new UsageException(Expected);
        }
    }

    private static bool IsRefusal(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Part("hosts"),
            Database = Part("database"),
            Username = Part("user"),
            Password = Part("password"),
        };
        if (OneHost().Match(settings.Host ?? "") is { Success: true } host)
        {
            settings.Host = host.Groups["name"].Value;
            Set(settings, "port", host.Groups["port"].Value);
        }

        foreach (var pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2);
            Set(settings, Uri.UnescapeDataString(parts[0]), Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? ""));
        }

        // As in libpq, naming whom to trust is a request to verify.
        if (settings.RootCertificate == "system")
        {
            settings.RootCertificate = null;
            settings.SslMode = SslMode.VerifyFull;
        }
        else if (settings is { RootCertificate: not null, SslMode: SslMode.Require })
        {
            settings.SslMode = SslMode.VerifyCA;
        }

        return settings;

        string? Part(string name) =>
            url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        try
        {
            if (value != "" && !Ignored.Contains(key))
            {
                var (name, setting) = Translated(settings, key, value);
                settings[name] = setting;
            }
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // What is no plain word may be the rest of a password with an unescaped question mark.
            throw new UsageException(
                key.All(c => char.IsAsciiLetterLower(c) || c == '_')
                    ? $"--database: the URL's key '{key}' is not supported, or not with that value."
                    : Expected
            );
        }
    }

    private static (string Name, object Value) Translated(
        NpgsqlConnectionStringBuilder settings,
        string key,
        string value
    ) =>
        key switch
        {
            "connect_timeout" => (
                "Timeout",
                Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout)
            ),
            "fallback_application_name" => ("Application Name", settings.ApplicationName ?? value),
            "keepalives" => ("TCP Keepalive", value != "0"),
            "load_balance_hosts" => ("Load Balance Hosts", value == "random"),
            "ssl" when value == "true" => ("SSL Mode", SslMode.Require),
            "sslmode" or "require_auth" => (Keys[key], value.Replace("-", "", StringComparison.Ordinal)),

            // Earlier releases read a plus as a space, and no option of a server has one.
            "options" => (key, value.Replace('+', ' ')),
            _ => (Keys.GetValueOrDefault(key, key), value),
        };

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<hosts>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<name>[^\]]*)\]|(?<name>[^:,]*))(:(?<port>[^,]*))?$")]
    private static partial Regex OneHost();
}
