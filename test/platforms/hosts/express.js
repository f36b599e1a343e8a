import express from "express";
import { toExpress } from "routecase/node";
import { routes } from "./routes.ts";

export const app = express();
app.use("/api", toExpress(routes));
app.get("/api/legacy", (_request, response) => response.send("from Express"));
