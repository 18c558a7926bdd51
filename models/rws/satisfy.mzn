% Any valid rotation.

constraint days_are_alike -> offset = 0;

solve :: plan_search satisfy;
