using EpiNet.Worker.Configuration;
using EpiNet.Worker.Storage;
using Npgsql;

namespace EpiNet.Worker.Tests.Storage;

public sealed class PostgresAddressTests(PostgresServer server) : IClassFixture<PostgresServer>
{
    [Theory]
    [InlineData("postgres://me:p%40+s@db:6432/epi", "Host=db;Port=6432;Database=epi;Username=me;Password=p@+s")]
    [InlineData(
        "postgresql://a:1,b:2/epi?target_session_attrs=primary",
        "Host=a:1,b:2;Database=epi;Target Session Attributes=primary"
    )]
    [InlineData("postgresql:///epi?host=%2Frun%2Fpg&user=me", "Host=/run/pg;Database=epi;Username=me")]
    [InlineData("postgresql://[::1]:5433?dbname=epi", "Host=::1;Port=5433;Database=epi")]
    [InlineData(
        "postgresql://db?sslmode=require&sslrootcert=/ca.pem",
        "Host=db;SSL Mode=VerifyCA;Root Certificate=/ca.pem"
    )]
    [InlineData(
        "postgresql://db?sslrootcert=system&channel_binding=require",
        "Host=db;SSL Mode=VerifyFull;Channel Binding=Require"
    )]
    [InlineData("postgresql://db?connect_timeout=7&Command%20Timeout=9", "Host=db;Timeout=7;Command Timeout=9")]
    public void A_url_means_what_it_does_to_libpq(string url, string expected) =>
        Assert.Equal(expected.Split(';').Order(), PostgresAddress.Parse(url).ConnectionString.Split(';').Order());

    [Fact]
    public void A_wrong_key_is_named_and_the_password_is_not()
    {
        var error = Assert.Throws<UsageException>(() => PostgresAddress.Parse("postgres://me:hunter2@db?ssl_root=a"));
        Assert.Equal("--database: the URL's key 'ssl_root' is not supported, or not with that value.", error.Message);
    }

    [SkippableFact]
    public async Task The_server_sees_the_keys_and_the_kind_of_session_is_enforced()
    {
        var own = new NpgsqlConnectionStringBuilder(server.NewDatabase());
        var url = $"postgresql://epinet@127.0.0.1:{own.Port}/{own.Database}?connect_timeout=5&channel_binding=prefer";
        using var site = new Site($"{url}&application_name=north&target_session_attrs=read-write");
        await site.RunAsync();
        Assert.Equal(
            ["north"],
            site.Store.Database.Read(session => session.Query($"SHOW application_name", row => row.GetString(0)))
        );

        using var standby = Store.At("", $"{url}&target_session_attrs=standby");
        Assert.True(Assert.Throws<StoreException>(standby.Prepare).MayPass);
        using var down = Store.At("", $"postgresql://127.0.0.1:{ExternalTool.FreePort()}?target_session_attrs=primary");
        var failure = Assert.Throws<StoreException>(down.Prepare);
        Assert.True(failure.MayPass);
        Assert.Contains("Failed to connect", failure.Message);
    }
}
