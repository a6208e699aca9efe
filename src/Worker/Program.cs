using System.CommandLine;
using EpiNet.Worker.Commands;

var root = new RootCommand("Turns daily test and case counts into the cheapest restrictions that hold an epidemic down.");
foreach (var command in ServiceCommands.All.Concat(FeedCommands.All).Concat(ForecastCommands.All).Append(SimulateCommand.Create()).Append(SolveCommand.Create()))
{
    root.Add(command);
}

return await ExitStatus.OfAsync(root.Parse(args));
