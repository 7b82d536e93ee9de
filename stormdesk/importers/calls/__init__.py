"""Reading a CAD export as calls, and comparing them with the operation.

`table.read_calls` is the way in. It guesses the columns (columns, layout), reads each row (rows), decides which rows
stand for calls (row_sorter), gathers them into records (gathering), and checks the result (sense). `apply.CallPlan`
turns records into entries.
"""
