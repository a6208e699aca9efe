using System.Data.Common;
using System.Globalization;

namespace EpiNet.Worker.Storage;

/// <summary>
/// An open connection. Every value in an interpolated statement is sent as a parameter, never as SQL.
/// </summary>
internal sealed class Session(DbConnection connection, DbTransaction? transaction)
{
    /// <summary>Returns the number of rows changed.</summary>
    public int Execute(FormattableString statement)
    {
        using var command = Command(statement);
        return command.ExecuteNonQuery();
    }

    /// <summary>For statements that are part of the program, such as a migration.</summary>
    public void Script(string statements) =>
        Execute(System.Runtime.CompilerServices.FormattableStringFactory.Create(statements));

    public List<T> Query<T>(FormattableString statement, Func<DbDataReader, T> read) =>
        [.. Rows(statement).Select(read)];

    /// <summary>One row at a time, in the same reader.</summary>
    public IEnumerable<DbDataReader> Rows(FormattableString statement)
    {
        using var command = Command(statement);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return reader;
        }
    }

    public long Number(FormattableString statement) => Query(statement, row => row.GetInt64(0)).Single();

    private DbCommand Command(FormattableString statement)
    {
        var command = connection.CreateCommand();
        command.Transaction = transaction;
        foreach (var value in statement.GetArguments())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{command.Parameters.Count}";
            parameter.Value = value switch
            {
                null => DBNull.Value,
                DateOnly date => $"{date:O}",
                DateTimeOffset time => time.ToUnixTimeMilliseconds(),

                // PostgreSQL's text cannot hold NUL, which an error that quotes a broken feed may.
                string text => text.Replace('\0', '\uFFFD'),
                ArraySegment<byte> { Offset: 0 } start => start.Array,
                _ => value,
            };
            if (value is ArraySegment<byte> bytes)
            {
                parameter.Size = bytes.Count;
            }

            command.Parameters.Add(parameter);
        }

        command.CommandText = string.Format(
            CultureInfo.InvariantCulture,
            statement.Format,
            [.. command.Parameters.Cast<DbParameter>().Select(parameter => parameter.ParameterName)]
        );
        return command;
    }
}

/// <summary>
/// Dates are stored as ISO text and times as Unix milliseconds, which both databases keep and order alike.
/// </summary>
internal static class Columns
{
    public static string? Text(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static DateOnly? Date(this DbDataReader row, int column) =>
        row.Text(column) is { } text ? DateOnly.ParseExact(text, "O", CultureInfo.InvariantCulture) : null;

    public static DateTimeOffset? Time(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));
}
