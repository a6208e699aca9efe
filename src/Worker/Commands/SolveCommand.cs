using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Solving;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet solve</c>.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The problem, in JSON. - is standard input." };
        var method = new Option<string?>("--method")
        {
            Description =
                "link-removal: best, sensitivity, distributed, random. traffic: optimal, "
                + "local. delayed-traffic: optimal, robust. The first is the default.",
        };
        var step = new Option<int?>("--step")
        {
            Description = "How many links are removed before the eigenvectors are computed again. Default 1.",
        };
        var seed = new Option<int?>("--seed") { Description = "For the random choices of link removal. Default 0." };
        var command = new Command("solve", "Solve one optimisation problem and print the answer as JSON.")
        {
            file,
            method,
            step,
            seed,
        }
            .WithProcessSettings()
            .WithExamples(
                "epinet solve tests/cases/min-cost-five-countries.json",
                "epinet solve tests/cases/link-removal-16.json --method distributed"
            );
        command.SetAction(async parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var options = new SolveOptions(parsed.GetValue(method), parsed.GetValue(step), parsed.GetValue(seed));
            if (options.Step < 1)
            {
                throw new UsageException("--step must be at least 1.");
            }

            var problem = Read(path);
            using var answer = await Spinner.WhileAsync("Solving", () =>
                Solve(path == "-" ? "standard input" : path, problem, options)
            );
            using var output = Console.OpenStandardOutput();
            answer.WriteTo(output);
            return ExitStatus.Done;
        });
        return command;
    }

    private static MemoryStream Solve(string name, byte[] problem, SolveOptions options)
    {
        var answer = new MemoryStream();
        ProblemFile.Solve(name, problem, options, answer, TimeProvider.System);
        return answer;
    }

    private static byte[] Read(string path) =>
        path == "-"
            ? UserFile.Read("standard input", ProblemFile.MostMebibytes, Console.OpenStandardInput)
            : UserFile.Read(path, ProblemFile.MostMebibytes);
}
