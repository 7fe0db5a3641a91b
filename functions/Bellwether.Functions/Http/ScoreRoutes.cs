using Bellwether.Core.Calendar;
using Bellwether.Pipeline.Scoring;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class ScoreRoutes(ScoreKeeper scores)
{
    [Function(nameof(GetScores))]
    public Task<IResult> GetScores(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/scores")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var model = call.Text("model");
            var record = await scores.RecordAsync(
                new(dataset, call.Text("target"), model, call.Choice<Step>("step")),
                call.Text("location"),
                call.Cancel
            );
            return call.JsonOf(model is null ? record : record.Only(model));
        });
}
