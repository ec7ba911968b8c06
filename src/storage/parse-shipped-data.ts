// Run by `npm run build`.
import { parseShippedData } from './shipped-data';

parseShippedData();
